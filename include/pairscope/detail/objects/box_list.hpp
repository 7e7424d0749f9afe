#pragma once

// The `object_list` of the four axis-aligned engines. Its tests decide what exact keys would.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "pairscope/detail/objects/box_rule.hpp"
#include "pairscope/detail/objects/object_list.hpp"
#include "pairscope/detail/simd/dispatch.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// Boxes, or axis-aligned segments, which are stored as their bounds.
template <wide_coordinate T, std::size_t D, bool AreSegments>
class box_list {
 public:
  static constexpr std::size_t dimension = D;
  static constexpr const char* why_fixed = nullptr;

  box_list() = default;
  explicit box_list(const options& settings)
      : clearances(settings.clearance), touching(settings.touching) {}

  void reserve(std::size_t count) { boxes.reserve(count); }
  void put(std::size_t slot, const box_list& from, std::size_t at) {
    clearances.set(slot, from.clearances.own(at));
    boxes.put(slot, from.boxes[at]);
  }
  static void release(std::size_t /*slot*/) noexcept {}
  [[nodiscard]] static bool is_wasteful() { return false; }
  static void compact() {}

  [[nodiscard]] const aabb<T, D>& operator[](std::size_t slot) const { return boxes[slot]; }

  /// Whether an object can meet nothing, whatever its partner's clearance.
  [[nodiscard]] bool is_void(std::size_t slot) const {
    return !clearances.vary() && rule_at(clearances.common()).is_void(boxes[slot], AreSegments);
  }

  [[nodiscard]] bounds_in<D> bounds(std::size_t slot, double clearance) const {
    return rule_at(clearance).bounds(real_bounds<D>(boxes[slot]));
  }
  [[nodiscard]] bounds_in<D> bounds(std::size_t slot) const {
    return bounds(slot, clearances.covering(clearances.of(slot)));
  }

  /// Whether an object at the least clearance, or without `touching` its interior, meets a box.
  [[nodiscard]] bool reaches(std::size_t slot, const bounds_in<D>& box) const {
    const box_rule<D> rule = rule_at(clearances.least());
    return !rule.is_void(boxes[slot], AreSegments) &&
           rule.reaches(boxes[slot], real_bounds<D>(box));
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE bool meet(id_pair slots) const {
    const box_rule<D> rule = rule_at(clearances.between(slots));
    const aabb<T, D>& a = boxes[slots.first];
    const aabb<T, D>& b = boxes[slots.second];
    return rule.meet(a, b) && !rule.is_void(a, AreSegments) && !rule.is_void(b, AreSegments);
  }

  PAIRSCOPE_INLINE void prefetch_all(std::span<const id_pair> pairs,
                                     std::uint32_t second_start = 0) const {
    for (const id_pair pair : pairs) {
      prefetch(&boxes[pair.first]);
      prefetch(&boxes[pair.second + second_start]);
    }
  }

  [[nodiscard]] std::size_t keep_meeting(std::span<id_pair> pairs) const {
    if (are_plain())
      return keep_passing(
          pairs, [&](id_pair pair) { return meets(boxes[pair.first], boxes[pair.second]); });
    prefetch_all(pairs);
    return keep_passing(pairs, [&](id_pair pair) {
      // The gap is rounded once, which cannot carry it past the clearance.
      const aabb<T, D> common = overlap(boxes[pair.first], boxes[pair.second]);
      double gap = -infinity;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        const T low = common.lo[axis];
        gap = std::max(
            gap,
            distance(std::integral<T> ? std::min(low, common.hi[axis]) : common.hi[axis], low));
      }
      const double clearance = clearances.between(pair);
      return gap != clearance ? gap < clearance : meet(pair);
    });
  }

  /// Keeps the pairs that meet in the window. Two boxes do so if they meet each other and each
  /// meets the window.
  [[nodiscard]] std::size_t keep_in(const real_bounds<D>& window, std::span<id_pair> pairs,
                                    std::uint32_t second_start = 0) const {
    if constexpr (std::same_as<T, double>) {
      if (are_plain()) {
        const aabb<T, D>* const seconds = boxes.data() + second_start;
        return keep_passing(pairs, [&, inner = window.inner()](id_pair pair) {
          const bounds_in<D> common = overlap(boxes[pair.first], seconds[pair.second]);
          return meets(common, common) && meets(common, inner);
        });
      }
    }
    return keep_passing(pairs, [&](id_pair pair) {
      pair.second += second_start;
      const box_rule<D> rule = rule_at(clearances.between(pair));
      return meet(pair) && rule.reaches(boxes[pair.first], window) &&
             rule.reaches(boxes[pair.second], window);
    });
  }

  /// Like `keep_in`, for the pairs that a tile owns.
  [[nodiscard]] std::size_t keep_owned(const real_bounds<D>& tile, std::span<id_pair> pairs,
                                       std::uint32_t second_start = 0) const {
    return keep_passing(pairs, [&](id_pair pair) {
      pair.second += second_start;
      const box_rule<D> rule = rule_at(clearances.between(pair));
      for (std::size_t axis = 0; axis < D; ++axis) {
        const real start(std::max(boxes[pair.first].lo[axis], boxes[pair.second].lo[axis]));
        if (rule.compare(start, -1, tile.lo[axis]) < 0 ||
            rule.compare(start, -1, tile.hi[axis]) >= 0)
          return false;
      }
      return meet(pair);
    });
  }

  /// Each side of `bounds` is off by less than 2^-48 of the sum of its magnitude and the clearance.
  /// `inner` is the window less a wider margin than that, so a pair is in the window if the overlap
  /// of its bounds reaches into `inner`.
  [[nodiscard]] rough_window<D> rough(const real_bounds<D>& window) const {
    const auto margin = [&](double side) {
      constexpr double most = std::numeric_limits<double>::max();
      return std::min(std::abs(side), most) * 0x1p-46 + clearances.least() * 0x1p-46 + 0x1p-1000;
    };
    const bounds_in<D> outer = window.outer();
    bounds_in<D> inner = outer;
    for (std::size_t axis = 0; axis < D; ++axis) {
      inner.lo[axis] += margin(outer.lo[axis]);
      inner.hi[axis] -= margin(outer.hi[axis]);
    }
    return {outer, inner, true};
  }

  /// Without `touching`, moves each end inward to the odd key beside it, so that the closed box of
  /// keys stands for the object's interior. A segment stays closed across its length. An object
  /// with no interior gets `no_keys`.
  PAIRSCOPE_NOINLINE void shrink_to_interiors(buffer<key_box<D>>& keys) const {
    if (touching) return;
    const bool are_segments = AreSegments && clearances.common() == 0;
    for (key_box<D>& box : keys) {
      std::size_t long_axes = 0;
      for (std::size_t axis = 0; axis < D; ++axis) {
        const key is_long = box.lo[axis] != box.hi[axis] ? 1 : 0;
        box.lo[axis] += is_long;
        box.hi[axis] -= is_long;
        long_axes += static_cast<std::size_t>(is_long);
      }
      if (long_axes != (are_segments ? 1 : D)) box = no_keys<D>;
    }
  }

  void fields(field_visitor auto& visit) const {
    visit(boxes, clearances, touching, has_lost_boxes);
  }

  buffer<aabb<T, D>> boxes;
  clearance_list clearances;
  bool touching = true;
  /// Whether the list is from a file that may have zeros in place of its void boxes.
  bool has_lost_boxes = false;

 private:
  [[nodiscard]] box_rule<D> rule_at(double clearance) const { return {clearance, touching}; }

  /// Whether the objects are closed, and not grown.
  [[nodiscard]] bool are_plain() const {
    return touching && clearances.common() == 0 && !clearances.vary();
  }
};

}  // namespace pairscope::detail
