#include "engines/shapes.hpp"

#include "find_pairs/search/indexed.hpp"

// `shape_index`, on a scene's numbers.

namespace find_pairs {

std::unique_ptr<pair_search> index_disks(const question& asked,
                                         const pairscope::options& settings) {
  return index_with<pairscope::shape_index, as_round<2>>("shape_index", asked, settings);
}

std::unique_ptr<pair_search> index_plane_shapes(const question& asked,
                                                const pairscope::options& settings) {
  return index_with<pairscope::shape_index, as_plane_shapes>("shape_index", asked, settings);
}

std::unique_ptr<pair_search> index_balls(const question& asked,
                                         const pairscope::options& settings) {
  return index_with<pairscope::shape_index, as_round<3>>("shape_index", asked, settings);
}

std::unique_ptr<pair_search> index_solids(const question& asked,
                                          const pairscope::options& settings) {
  return index_with<pairscope::shape_index, as_solids>("shape_index", asked, settings);
}

}  // namespace find_pairs
