#pragma once

// A subproblem of a join on shapes: some classes, and which of their pairs are wanted. The code
// that divides and conquers keeps a stack of these. They have nothing to do with the parts that
// tags cut the dense core into.

#include <cstddef>
#include <cstdint>

#include "pairscope/detail/support/function_ref.hpp"
#include "pairscope/detail/support/groups.hpp"

namespace pairscope::detail {

/// Stands for all pairs among `members` or, if `across`, for the pairs of one member before
/// position `split` with one from there on.
struct shape_part {
  static shape_part within(member_span all) {
    return {{all.begin(), all.end()}, all.size(), false};
  }

  static shape_part between(member_span some, member_span others) {
    shape_part both{{some.begin(), some.end()}, some.size(), true};
    both.members.append(others);
    return both;
  }

  [[nodiscard]] bool has_pairs() const {
    return across ? split > 0 && split < members.size() : members.size() > 1;
  }

  /// The members on one side of the split. Without `across`, either side is all the members.
  [[nodiscard]] member_span side(std::size_t which) const {
    const member_span all = members;
    if (!across) return all;
    return which == 0 ? all.first(split) : all.subspan(split);
  }

  /// A pseudo-random member of one side. The same `draw` gives the same member.
  [[nodiscard]] std::uint32_t sample(std::size_t which, std::uint64_t draw) const {
    const member_span some = side(which);
    return some[static_cast<std::size_t>(((draw + 1) * 0x9e3779b97f4a7c15 >> 32) * some.size() >>
                                         32)];
  }

  void keep_if(function_ref<bool(std::uint32_t)> wanted) {
    std::size_t kept = 0;
    std::size_t kept_first = 0;
    for (std::size_t at = 0; at < members.size(); ++at) {
      if (!wanted(members[at])) continue;
      members[kept++] = members[at];
      if (at < split) kept_first = kept;
    }
    members.resize(kept);
    split = kept_first;
  }

  buffer<std::uint32_t> members;
  std::size_t split = 0;
  bool across = false;
};

}  // namespace pairscope::detail
