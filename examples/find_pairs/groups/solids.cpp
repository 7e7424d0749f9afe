// The engines for balls and triangles, and for boxes among those.

#include "engines/shapes.hpp"
#include "find_pairs/groups/indexed.hpp"
#include "find_pairs/groups/measure.hpp"

namespace find_pairs {
namespace {

std::unique_ptr<pair_search> make_index(const question& asked, const index_plan& plan,
                                        const pairscope::options& settings) {
  if (plan.engine == engine_choice::balls)
    return index_with<pairscope::shape_index, as_round<3>>("shape_index", asked, plan, settings);
  return index_with<pairscope::shape_index, as_solids>("shape_index", asked, plan, settings);
}

}  // namespace

constexpr engine_group solids_group{make_index, measure<as_solids>};

}  // namespace find_pairs
