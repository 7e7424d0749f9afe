#include "find_pairs/search/gaps.hpp"

#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {

std::function<gap(pairscope::id_pair)> gap_finder(const question& asked) {
  const engine_group& group =
      group_of(asked.dimension() == 2 ? group_name::shapes : group_name::solids);
  return [&asked, &group, type = exact_type(asked)](pairscope::id_pair pair) {
    return group.measure(asked, type, pair);
  };
}

}  // namespace find_pairs
