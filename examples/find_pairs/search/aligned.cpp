#include "find_pairs/search/indexed.hpp"

// The axis-aligned engines, on a scene's numbers.

namespace find_pairs {

std::unique_ptr<pair_search> index_aligned(const question& asked, const index_plan& plan,
                                           const pairscope::options& settings) {
  switch (plan.engine) {
    case engine_choice::segments:
      return index_with<pairscope::segment_index, as_segments>("segment_index", asked, plan,
                                                               settings);
    case engine_choice::rectangles:
      return index_with<pairscope::rectangle_index, as_boxes<2>>("rectangle_index", asked, plan,
                                                                 settings);
    case engine_choice::boxes:
      return index_with<pairscope::box_index, as_boxes<3>>("box_index", asked, plan, settings);
    default:
      return index_with<pairscope::fat_box_index, as_boxes<3>>("fat_box_index", asked, plan,
                                                               settings);
  }
}

}  // namespace find_pairs
