// The engines for balls and triangles, and for boxes among those.

#include "engines/shapes.hpp"
#include "find_pairs/groups/measure.hpp"

namespace find_pairs {
namespace {

std::unique_ptr<pair_search> make_index(const question& asked, const index_plan& plan,
                                        const pairscope::options& settings) {
  if (plan.engine == engine_choice::balls) return index_shapes<as_round<3>>(asked, plan, settings);
  return index_shapes<as_solids>(asked, plan, settings);
}

}  // namespace

constexpr engine_group solids_group{make_index, measure<as_solids>};

}  // namespace find_pairs
