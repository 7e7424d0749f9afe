// The engines for all other shapes of the plane.

#include <pairscope/validate.hpp>

#include "engines/shapes.hpp"
#include "find_pairs/groups/measure.hpp"

namespace find_pairs {
namespace {

std::unique_ptr<pair_search> make_index(const question& asked, const index_plan& plan,
                                        const pairscope::options& settings) {
  if (plan.engine == engine_choice::disks) return index_shapes<as_round<2>>(asked, plan, settings);
  return index_shapes<as_plane_shapes>(asked, plan, settings);
}

std::optional<std::string> fault_in_rings(const scene& objects, coordinate_type type,
                                          std::span<const chain> rings) {
  try {
    with_type(type, [&]<number_type T>(T /*zero*/) {
      pairscope::validate(make_polygon<T>(objects, rings, false));
    });
    return std::nullopt;
  } catch (const pairscope::invalid_object& bad) {
    return bad.cause();
  }
}

}  // namespace

constexpr engine_group shapes_group{make_index, measure<as_plane_shapes>, fault_in_rings};

}  // namespace find_pairs
