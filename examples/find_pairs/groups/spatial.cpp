// The engines for boxes in 3D.

#include "engines/spatial.hpp"
#include "find_pairs/groups/indexed.hpp"

namespace find_pairs {
namespace {

std::unique_ptr<pair_search> make_index(const question& asked, const index_plan& plan,
                                        const pairscope::options& settings) {
  if (plan.engine == engine_choice::boxes)
    return index_with<pairscope::box_index, as_boxes<3>>("box_index", asked, plan, settings);
  return index_with<pairscope::fat_box_index, as_boxes<3>>("fat_box_index", asked, plan, settings);
}

}  // namespace

constexpr engine_group spatial_group{make_index};

}  // namespace find_pairs
