// The engines for rectangles, and for horizontal and vertical segments.

#include "engines/planar.hpp"
#include "find_pairs/groups/indexed.hpp"

namespace find_pairs {
namespace {

std::unique_ptr<pair_search> make_index(const question& asked, const index_plan& plan,
                                        const pairscope::options& settings) {
  if (plan.engine == engine_choice::segments)
    return index_with<pairscope::segment_index, as_segments, as_boxes<2>>("segment_index", asked,
                                                                          plan, settings);
  return index_with<pairscope::rectangle_index, as_boxes<2>>("rectangle_index", asked, plan,
                                                             settings);
}

}  // namespace

constexpr engine_group planar_group{make_index};

}  // namespace find_pairs
