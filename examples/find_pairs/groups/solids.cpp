// The engines for balls, triangles and capsules, and for boxes among those.

#include "engines/shapes.hpp"
#include "find_pairs/groups/images.hpp"
#include "find_pairs/groups/measure.hpp"

namespace find_pairs {
namespace {

std::unique_ptr<pair_search> make_index(const question& asked, const index_plan& plan,
                                        const pairscope::options& settings) {
  if (plan.engine == engine_choice::balls) return index_shapes<as_round<3>>(asked, plan, settings);
  return index_shapes<as_solids>(asked, plan, settings);
}

/// In a periodic cell it also measures disks, and the place is beside the first object.
gap measure_solids(const question& asked, coordinate_type type, piece first, piece second) {
  if (asked.cell.empty()) return measure<as_solids>(asked, type, first, second);
  const auto [own, image] = nearest_images(asked, type, first, second);
  gap found = gap_from(pairscope::closest(own, image));
  for (std::size_t axis = 0; axis < asked.dimension(); ++axis)
    found.middle[axis] += asked.first.numbers_of(first.id)[axis].nearest;
  return found;
}

}  // namespace

constexpr engine_group solids_group{make_index, measure_solids};

}  // namespace find_pairs
