#include "find_pairs/search/indexed.hpp"

// The axis-aligned engines, on a scene's numbers.

namespace find_pairs {

std::unique_ptr<pair_search> index_segments(const question& asked,
                                            const pairscope::options& settings) {
  return index_with<pairscope::segment_index, as_segments>("segment_index", asked, settings);
}

std::unique_ptr<pair_search> index_rectangles(const question& asked,
                                              const pairscope::options& settings) {
  return index_with<pairscope::rectangle_index, as_boxes<2>>("rectangle_index", asked, settings);
}

std::unique_ptr<pair_search> index_boxes(const question& asked,
                                         const pairscope::options& settings) {
  return index_with<pairscope::box_index, as_boxes<3>>("box_index", asked, settings);
}

std::unique_ptr<pair_search> index_fat_boxes(const question& asked,
                                             const pairscope::options& settings) {
  return index_with<pairscope::fat_box_index, as_boxes<3>>("fat_box_index", asked, settings);
}

}  // namespace find_pairs
