#include "engines/shapes.hpp"

#include "find_pairs/search/indexed.hpp"

// `shape_index`, on a scene's numbers.

namespace find_pairs {

std::unique_ptr<pair_search> index_shapes(const question& asked, const index_plan& plan,
                                          const pairscope::options& settings) {
  switch (plan.engine) {
    case engine_choice::disks:
      return index_with<pairscope::shape_index, as_round<2>>("shape_index", asked, plan, settings);
    case engine_choice::plane_shapes:
      return index_with<pairscope::shape_index, as_plane_shapes>("shape_index", asked, plan,
                                                                 settings);
    case engine_choice::balls:
      return index_with<pairscope::shape_index, as_round<3>>("shape_index", asked, plan, settings);
    default:
      return index_with<pairscope::shape_index, as_solids>("shape_index", asked, plan, settings);
  }
}

}  // namespace find_pairs
