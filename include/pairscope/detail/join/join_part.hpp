#pragma once

// A subproblem of a join: some objects, and which of their pairs are wanted. The code that divides
// and conquers passes these around. They have nothing to do with the parts that tags cut the dense
// core into.

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/support/function_ref.hpp"
#include "pairscope/detail/support/groups.hpp"

namespace pairscope::detail {

/// Stands for all pairs among `members` or, if `across`, for the pairs of one member before
/// position `split` with one from there on.
struct join_part {
  PAIRSCOPE_NOINLINE static join_part within(member_span all) {
    return {{all.data(), all.data() + all.size()}, all.size(), false};
  }

  PAIRSCOPE_NOINLINE static join_part between(member_span some, member_span others) {
    join_part both{{some.data(), some.data() + some.size()}, some.size(), true};
    both.members.append(others);
    return both;
  }

  [[nodiscard]] bool has_pairs() const {
    return across ? split > 0 && split < members.size() : members.size() > 1;
  }

  [[nodiscard]] std::uint64_t pair_count() const {
    const std::uint64_t size = members.size();
    return across ? split * (size - split) : size * (size - 1) / 2;
  }

  /// The members that the one at a position before `split` is paired with, so that each pair comes
  /// once.
  [[nodiscard]] member_span partners_of(std::size_t at) const {
    return member_span(members).subspan(across ? split : at + 1);
  }

  /// Cuts the members in two, and divides the pairs: those of two chosen members, those of two
  /// others, and then the mixed ones. Members keep their order.
  [[nodiscard]] PAIRSCOPE_NOINLINE std::array<join_part, 4> divided(
      function_ref<bool(std::uint32_t)> is_chosen) const {
    join_part chosen{{}, 0, across};
    join_part rest = chosen;
    for (std::size_t at = 0; at < members.size(); ++at) {
      join_part& own = is_chosen(members[at]) ? chosen : rest;
      own.members.push_back(members[at]);
      own.split += at < split ? 1 : 0;
    }
    join_part mixed = between(chosen.side(0), rest.side(1));
    join_part mirrored = across ? between(rest.side(0), chosen.side(1)) : join_part{};
    return {std::move(chosen), std::move(rest), std::move(mixed), std::move(mirrored)};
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
    return some[scattered(draw, some.size())];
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
