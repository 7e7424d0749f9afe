#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

#include "pairscope/detail/edits/object_slots.hpp"

#include "pairscope/detail/exact/proximity.hpp"
#include "pairscope/detail/objects/box_store.hpp"
#include "pairscope/detail/trees/dynamic_node.hpp"

namespace pairscope::detail {

/// Boxes, or axis-aligned segments, as `object_slots`.
template <wide_coordinate T, std::size_t D, bool AreSegments>
class box_slots {
 public:
  using list = buffer<aabb<T, D>>;
  static constexpr std::size_t dimension = D;

  explicit box_slots(const options& settings) : own_(settings) {}

  void reserve(std::size_t count) { own_.boxes.reserve(count); }
  void put(std::size_t slot, const list& from, std::size_t at) { own_.boxes.put(slot, from[at]); }
  void put(std::size_t slot, const box_slots& from, std::size_t at) {
    put(slot, from.own_.boxes, at);
  }
  void append_to(list& boxes, std::size_t slot) const { boxes.push_back(own_.boxes[slot]); }
  static void release(std::size_t /*slot*/) noexcept {}

  [[nodiscard]] bounds_in<D> bounds(std::size_t slot) const {
    if (own_.is_void(slot)) return no_bounds_in<D>;
    return growth{0.0, own_.clearance()}.around(real_bounds<D>(own_.boxes[slot]).outer());
  }

  [[nodiscard]] std::size_t keep_meeting(std::span<id_pair> pairs) const {
    if (std::same_as<T, double> && own_.is_plain()) return pairs.size();
    return keep_passing(pairs, [&](id_pair pair) { return own_.meet(pair); });
  }

  template <wide_coordinate Number>
  [[nodiscard]] std::size_t keep_in(const aabb<Number, D>& window, std::span<id_pair> pairs) const {
    return keep_passing(pairs, [&](id_pair pair) { return own_.meet_in(pair, window); });
  }

  /// The same for the pairs whose overlap starts in a half-open tile.
  template <wide_coordinate Number>
  [[nodiscard]] std::size_t keep_starting_in(const aabb<Number, D>& tile,
                                             std::span<id_pair> pairs) const {
    return keep_passing(pairs, [&](id_pair pair) { return own_.start_in(pair, tile); });
  }

  /// A side of `bounds` is off by less than 2^-48 of its size and the clearance together.
  template <wide_coordinate Number>
  [[nodiscard]] rough_window<D> rough(const aabb<Number, D>& window) const {
    const auto margin = [&](double side) {
      constexpr double most = std::numeric_limits<double>::max();
      return std::min(std::abs(side), most) * 0x1p-46 + own_.clearance() * 0x1p-46 + 0x1p-1000;
    };
    const bounds_in<D> outer = real_bounds<D>(window).outer();
    bounds_in<D> inner = outer;
    for (std::size_t axis = 0; axis < D; ++axis) {
      inner.lo[axis] += margin(outer.lo[axis]);
      inner.hi[axis] -= margin(outer.hi[axis]);
    }
    return {outer, inner, true};
  }

  void fields(field_visitor auto& visit) const { visit(own_); }

 private:
  box_list<T, D, AreSegments> own_;
};

template <wide_coordinate T, std::size_t D, bool AreSegments>
struct slots_for<box_store<T, D, AreSegments>> {
  using type = box_slots<T, D, AreSegments>;
};

}  // namespace pairscope::detail
