#include "find_pairs/search/summaries.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace find_pairs {

std::vector<std::uint32_t> clusters_of(const question& asked, const pair_search& search) {
  // No parent is greater than its child, so each root is the least of its cluster.
  std::vector<std::uint32_t> parents(asked.first.size());
  std::iota(parents.begin(), parents.end(), 0U);
  const auto root_of = [&](std::uint32_t id) {
    while (parents[id] != id) id = parents[id] = parents[parents[id]];
    return id;
  };
  search.for_each_pair(
      [&](pairscope::id_pair link) {
        const auto [low, high] = std::minmax({root_of(link.first), root_of(link.second)});
        parents[high] = low;
        return true;
      },
      pair_need::links);
  for (std::uint32_t& parent : parents) parent = parents[parent];
  return parents;
}

std::vector<pairscope::group_pair> meeting_groups(const question& asked,
                                                  const pair_search& search) {
  for (const scene* objects : asked.scenes()) {
    if (objects->tags.size() != objects->size()) return {};
  }
  std::map<std::pair<std::uint64_t, std::uint64_t>, pairscope::id_pair> examples;
  search.for_each_pair(
      [&](pairscope::id_pair pair) {
        const auto own = asked.first.tags[pair.first].group;
        const auto other = asked.second().tags[pair.second].group;
        if (!own || !other) return true;
        if (!asked.against && *own > *other) {
          examples.try_emplace({*other, *own}, pairscope::id_pair{pair.second, pair.first});
        } else {
          examples.try_emplace({*own, *other}, pair);
        }
        return true;
      },
      pair_need::groups);
  std::vector<pairscope::group_pair> all;
  all.reserve(examples.size());
  for (const auto& [groups, example] : examples)
    all.push_back({groups.first, groups.second, example});
  return all;
}

}  // namespace find_pairs
