#pragma once

// The node of a `dynamic_tree`, with its boxes laid out for the vector kernels. The *common box* of
// a subtree has the greatest lows and the least highs of its boxes. It is the part that they all
// share, and is inverted if they share none.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "pairscope/detail/simd/dispatch.hpp"
#include "pairscope/detail/support/boxes.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// What a `dynamic_tree` keeps besides each box and its item. An item is two numbers.
enum class tree_kind {
  plain,
  /// For piles. The tree records each item's leaf under the item's first number, so that erasing
  /// needs no search. It also keeps each node's common box, so that boxes of unlike shapes stay
  /// apart. A subtree whose items all have one label has that too, and any other has 0.
  tracked,
  /// Each item has a pair of ids as its label, and a leaf's labels lie side by side, ready to be
  /// copied out. Each inner lane has the number of items under it.
  labelled
};

/// The lanes of a node that may be in a window, and those that certainly are.
struct sorted_lanes {
  lane_mask possible;
  lane_mask sure;  ///< In an inner node, the lanes whose items are all in the window.
};

/// A node of a `dynamic_tree`. Its first `size` lanes are in use, and the rest hold no box.
template <std::size_t D, tree_kind Kind>
struct alignas(64) dynamic_node {
  static constexpr bool is_labelled = Kind == tree_kind::labelled;
  static constexpr bool has_commons = Kind == tree_kind::tracked;
  static constexpr bool has_labels = Kind != tree_kind::plain;
  static constexpr std::size_t width = is_labelled ? selection_size : lane_count;
  using box = aabb<double, D>;

  union link {
    id_pair item;
    dynamic_node* child;
  };

  struct entry {
    box bounds;
    link to;
    id_pair label;        ///< For a child, what its `tree_kind` says.
    box common = bounds;  ///< For a child, its common box.
  };

  static constexpr box no_box = [] {
    box none{};
    none.lo.fill(std::numeric_limits<double>::infinity());
    none.hi.fill(-std::numeric_limits<double>::infinity());
    return none;
  }();

  void reset(std::uint32_t height) {
    parent = nullptr;
    size = 0;
    level = height;
    if constexpr (has_labels) labels.fill({});
    for (std::size_t lane = 0; lane < width; ++lane) set_box(lane, no_box);
  }

  [[nodiscard]] bool is_leaf() const { return level == 0; }
  [[nodiscard]] bool is_full() const { return size == width; }
  [[nodiscard]] dynamic_node& child(std::size_t lane) const { return *links[lane].child; }
  [[nodiscard]] lane_mask in_use() const {
    return static_cast<lane_mask>((std::uint64_t{1} << size) - 1);
  }

  [[nodiscard]] PAIRSCOPE_INLINE box box_at(std::size_t lane) const {
    box own;
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      own.lo[axis] = lo[axis][lane];
      own.hi[axis] = hi[axis][lane];
    }
    return own;
  }

  PAIRSCOPE_INLINE void set_box(std::size_t lane, const box& own) {
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      lo[axis][lane] = own.lo[axis];
      hi[axis][lane] = own.hi[axis];
    }
  }

  [[nodiscard]] PAIRSCOPE_INLINE entry get(std::size_t lane) const {
    entry own{box_at(lane), links[lane], {}};
    if constexpr (has_labels) own.label = labels[lane];
    if constexpr (has_commons) own.common = commons[lane];
    return own;
  }

  void set(std::size_t lane, const entry& own) {
    set_box(lane, own.bounds);
    links[lane] = own.to;
    if constexpr (has_labels) labels[lane] = own.label;
    if constexpr (has_commons) commons[lane] = own.common;
  }

  /// Removes a lane's entry, and moves the last entry into that lane.
  void remove(std::size_t lane) {
    set(lane, get(--size));
    set_box(size, no_box);
  }

  /// The number of items under a lane of an inner node.
  [[nodiscard]] std::uint64_t items_under(std::size_t lane) const {
    return std::bit_cast<std::uint64_t>(labels[lane]);
  }

  /// Extends the bounds and narrows the common box of `some`, to stand for `more` as well.
  PAIRSCOPE_INLINE static entry joined(entry some, const entry& more) {
    some.bounds = hull(some.bounds, more.bounds);
    if constexpr (has_commons) some.common = overlap(some.common, more.common);
    if (has_commons && some.label != more.label) some.label = {};
    return some;
  }

  /// Updates a lane after `more`, which holds `items` items, has been added under it.
  void widen(std::size_t lane, const entry& more, [[maybe_unused]] std::uint64_t items) {
    entry both = joined(get(lane), more);
    if constexpr (is_labelled) both.label = std::bit_cast<id_pair>(items_under(lane) + items);
    set(lane, both);
  }

  /// The entry that stands for this node in its parent.
  [[nodiscard]] entry summary() {
    PAIRSCOPE_ASSERT(size > 0);
    entry all = get(0);
    for (std::size_t lane = 1; lane < size; ++lane) all = joined(all, get(lane));
    all.to.child = this;
    if constexpr (is_labelled) {
      std::uint64_t items = is_leaf() ? size : 0;
      for (std::size_t lane = 0; !is_leaf() && lane < size; ++lane) items += items_under(lane);
      all.label = std::bit_cast<id_pair>(items);
    }
    return all;
  }

  [[nodiscard]] std::size_t lane_of(const dynamic_node& sought) const {
    std::size_t lane = 0;
    while (links[lane].child != &sought) ++lane;
    return lane;
  }

  /// The lanes with `lo <= range.hi` and `range.lo <= hi` on every axis.
  [[nodiscard]] lane_mask meeting(const box& range) const {
    return with_kernels([&]<kernel_set Kernels>(Kernels) PAIRSCOPE_INLINE_LAMBDA {
      lane_mask apart = 0;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) {
        apart |= Kernels::template beyond<true>(lo[axis], range.hi[axis]) |
                 Kernels::template beyond<false>(hi[axis], range.lo[axis]);
      }
      return in_use() & ~apart;
    });
  }

  /// The same, less the lanes with the label `unwanted`, unless that is 0.
  [[nodiscard]] lane_mask meeting(const box& range, id_pair unwanted) const {
    lane_mask lanes = meeting(range);
    if constexpr (has_commons) {
      for (std::size_t lane = 0; lane < size && unwanted != id_pair{}; ++lane)
        lanes &= ~(static_cast<lane_mask>(labels[lane] == unwanted) << lane);
    }
    return lanes;
  }

  /// Compares the lanes with a window. `around` is a box around all lanes, and only the sides on
  /// which it is not strictly inside the window are compared.
  template <kernel_set Kernels>
  [[nodiscard]] PAIRSCOPE_INLINE sorted_lanes sorted_by(Kernels /*kernels*/,
                                                        const rough_window<D>& window,
                                                        const box& around) const {
    const bool by_meeting = is_leaf() && window.meeting_is_enough;
    sorted_lanes lanes{in_use(), in_use()};
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (around.lo[axis] <= window.inner.lo[axis]) {
        lanes.possible &= ~Kernels::template beyond<false>(hi[axis], window.outer.lo[axis]);
        lanes.sure &=
            Kernels::template beyond<true>((by_meeting ? hi : lo)[axis], window.inner.lo[axis]);
      }
      if (around.hi[axis] >= window.inner.hi[axis]) {
        lanes.possible &= ~Kernels::template beyond<true>(lo[axis], window.outer.hi[axis]);
        lanes.sure &=
            Kernels::template beyond<false>((by_meeting ? lo : hi)[axis], window.inner.hi[axis]);
      }
    }
    return lanes;
  }

  /// Starts loading what a search or an edit reads first.
  PAIRSCOPE_INLINE void prefetch_boxes() const {
    prefetch(&size);
    prefetch_bytes<sizeof(lo) + sizeof(hi)>(&lo);
  }

  [[no_unique_address]] std::conditional_t<has_labels, std::array<id_pair, width>, std::true_type>
      labels;
  dynamic_node* parent;  ///< In a free node, the next free node.
  std::uint32_t size;
  std::uint32_t level;
  std::array<link, width> links;
  alignas(64) rows<double, D, width> lo;
  rows<double, D, width> hi;
  [[no_unique_address]] std::conditional_t<has_commons, std::array<box, width>, std::false_type>
      commons;
};

}  // namespace pairscope::detail
