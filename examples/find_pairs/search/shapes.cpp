#include "engines/shapes.hpp"

#include "find_pairs/search/indexed.hpp"

// `shape_index`, on a scene's numbers.

namespace find_pairs {

std::unique_ptr<pair_search> index_disks(const question& asked,
                                         const pairscope::options& settings) {
  return index_with<pairscope::shape_index, object_kind::disks>("shape_index", asked, settings);
}

std::unique_ptr<pair_search> index_polygons(const question& asked,
                                            const pairscope::options& settings) {
  return index_with<pairscope::shape_index, object_kind::polygons>("shape_index", asked, settings);
}

}  // namespace find_pairs
