#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <vector>

#include "pairscope/results.hpp"

// Brute force, straight from the definitions. It shares no code with the library.

namespace pairscope {
inline std::ostream& operator<<(std::ostream& out, const id_pair& pair) {
  return out << '(' << pair.first << ',' << pair.second << ')';
}
}  // namespace pairscope

namespace oracle {

using pair_list = std::vector<pairscope::id_pair>;

/// In the plane, the third axis is 0.
template <class Number>
struct box {
  std::array<Number, 3> lo;
  std::array<Number, 3> hi;
};

template <class Number>
struct rules {
  std::size_t dimension = 2;
  bool touching = true;
  bool segments = false;
  Number growth = 0;  // half the clearance
};

/// The part of a line that an object or an overlap takes.
template <class Number>
struct interval {
  Number lo, hi;
  bool lo_open = false, hi_open = false;

  bool empty() const { return lo > hi || (lo == hi && (lo_open || hi_open)); }

  interval operator&(const interval& other) const {
    const Number from = std::max(lo, other.lo);
    const Number to = std::min(hi, other.hi);
    return {from, to, (lo == from && lo_open) || (other.lo == from && other.lo_open),
            (hi == to && hi_open) || (other.hi == to && other.hi_open)};
  }
};

template <class Number>
interval<Number> side(const box<Number>& object, std::size_t axis, const rules<Number>& rule) {
  const Number lo = object.lo[axis] - rule.growth;
  const Number hi = object.hi[axis] + rule.growth;
  const bool across_segment = rule.segments && lo == hi && object.lo != object.hi;
  const bool open = !rule.touching && !across_segment;
  return {lo, hi, open, open};
}

/// Whether two objects meet in a closed window or, if `owned`, with their overlap's lowest corner
/// in a half-open one.
template <class Number>
bool meet(const box<Number>& a, const box<Number>& b, const box<Number>& window,
          const rules<Number>& rule, bool owned = false) {
  bool all = true;
  for (std::size_t axis = 0; all && axis < rule.dimension; ++axis) {
    const auto common = side(a, axis, rule) & side(b, axis, rule);
    all = !common.empty() &&
          (owned ? window.lo[axis] <= common.lo && common.lo < window.hi[axis]
                 : !(common & interval<Number>{window.lo[axis], window.hi[axis]}).empty());
  }
  return all;
}

/// The pairs that `meet`. Pass the same list twice for one set.
template <class Number>
pair_list pairs(const std::vector<box<Number>>& first, const std::vector<box<Number>>& second,
                const box<Number>& window, const rules<Number>& rule, bool owned = false) {
  pair_list found;
  for (std::uint32_t i = 0; i < first.size(); ++i) {
    for (std::uint32_t j = &first == &second ? i + 1 : 0; j < second.size(); ++j) {
      if (meet(first[i], second[j], window, rule, owned)) found.push_back({i, j});
    }
  }
  return found;
}

inline pair_list sorted(pair_list pairs) {
  std::ranges::sort(pairs);
  return pairs;
}

}  // namespace oracle
