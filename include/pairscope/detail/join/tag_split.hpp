#pragma once

// Divides a part by its objects' tags until, in each piece, tags allow every pair or none. So the
// pairs of a pile that tags rule out are never looked at, and the others can be counted at once.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/join/join_part.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// A part with a side this short has only a few pairs for each member, and is listed directly.
inline bool is_narrow(member_span some, member_span others) {
  return std::min(some.size(), others.size()) <= 8;
}

/// What the tags of one side of a part have in common.
struct tag_summary {
  tag_summary(member_span slots, std::span<const object_tag> tags) {
    for (const std::uint32_t slot : slots) {
      const auto& [group, layers] = tags[slot];
      some_layers |= layers;
      common_layers &= layers;
      all_have_groups &= group.has_value();
      if (!group) continue;
      least_group = std::min(least_group, *group);
      greatest_group = std::max(greatest_group, *group);
    }
  }

  std::uint64_t some_layers = 0;
  std::uint64_t common_layers = ~std::uint64_t{0};
  std::uint64_t least_group = ~std::uint64_t{0};
  std::uint64_t greatest_group = 0;
  bool all_have_groups = true;
};

/// Calls `take` with pieces of a part of slots, which together have each allowed pair once. Tags
/// allow all pairs of a piece, unless it `is_narrow`. Each level settles a layer or halves a range
/// of groups.
PAIRSCOPE_COLD inline void split_by_tags(const join_part& part, std::span<const object_tag> tags,
                                         function_ref<void(const join_part&)> take) {
  if (!part.has_pairs()) return;
  if (tags.empty() || is_narrow(part.side(0), part.side(1))) return take(part);
  const tag_summary a(part.side(0), tags);
  const tag_summary b(part.side(1), tags);
  const std::uint64_t layers = a.some_layers & b.some_layers;
  const std::uint64_t least = std::min(a.least_group, b.least_group);
  const std::uint64_t greatest = std::max(a.greatest_group, b.greatest_group);
  const bool all_have_groups = a.all_have_groups && b.all_have_groups;
  if (layers == 0 || (all_have_groups && least == greatest)) return;

  const bool share_a_layer = (a.common_layers & b.common_layers) != 0;
  const bool groups_differ =
      std::max(a.least_group, b.least_group) > std::min(a.greatest_group, b.greatest_group);
  if (share_a_layer && groups_differ) return take(part);
  const auto is_chosen = [&](std::uint32_t slot) {
    const object_tag& own = tags[slot];
    if (!share_a_layer) return (own.layers & layers & (~layers + 1)) != 0;
    return own.group && (!all_have_groups || *own.group <= least + (greatest - least) / 2);
  };
  for (const join_part& piece : part.divided(is_chosen)) split_by_tags(piece, tags, take);
}

}  // namespace pairscope::detail
