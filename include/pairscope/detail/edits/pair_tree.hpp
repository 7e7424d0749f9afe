#pragma once

// The stored pairs of an editable index, and their search. They are the pairs with a light object
// in them. The tree does the job of a static index's pair cache, but pairs can be inserted and
// erased.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>

#include "pairscope/detail/report/pair_sink.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/detail/trees/dynamic_tree.hpp"

namespace pairscope::detail {

/// A pair's box is the overlap of its objects' bounds. Its item is the two slots, and its label is
/// the two ids to report.
template <std::size_t D>
using pair_tree = dynamic_tree<D, tree_kind::labelled>;

/// One query of a `pair_tree`, in the standard mode. It copies the subtrees inside the window, and
/// asks `verdict` about the pairs of slots that the boxes leave in doubt.
template <std::size_t D>
class pair_tree_search {
 public:
  pair_tree_search(const rough_window<D>& window, pair_filter verdict, pair_sink& sink)
      : window_(window), verdict_(verdict), sink_(sink) {}

  /// Returns false if the sink stops the query.
  bool run(const pair_tree<D>& tree) {
    if (tree.root() == nullptr) return true;
    const aabb<double, D> everything{node::no_box.hi, node::no_box.lo};
    return search(*tree.root(), everything) && judge() && flush();
  }

 private:
  using node = typename pair_tree<D>::node;
  static constexpr std::size_t run_length = 512;

  bool search(const node& own, const aabb<double, D>& around) {
    ++sink_.work.nodes_visited;
    auto [possible, sure] = with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      const sorted_lanes lanes = own.sorted_by(kernels, window_, around);
      if (own.is_leaf())
        found_count_ += kernels.select_pairs(&found_[found_count_], own.labels.data(), lanes.sure);
      return lanes;
    });
    lane_mask rim = possible & ~sure;
    if (own.is_leaf()) return doubt(own, rim) && make_room();
    for (lane_mask rest = rim; rest != 0;) {
      const std::size_t lane = pop_lane(rest);
      prefetch_crossed(own.child(lane), own.box_at(lane));
    }
    if (!take_all(own, sure)) return false;
    while (rim != 0) {
      const std::size_t lane = pop_lane(rim);
      if (!search(own.child(lane), own.box_at(lane))) return false;
    }
    return true;
  }

  /// Starts loading what `sorted_by` will read.
  PAIRSCOPE_INLINE void prefetch_crossed(const node& own, const aabb<double, D>& around) const {
    constexpr std::size_t row = sizeof(own.lo[0]);
    prefetch_bytes<sizeof(own.labels) + 64>(&own);
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (around.lo[axis] <= window_.inner.lo[axis]) prefetch_bytes<row>(&own.hi[axis]);
      if (around.hi[axis] >= window_.inner.hi[axis]) prefetch_bytes<row>(&own.lo[axis]);
    }
  }

  /// Takes every pair under some lanes of an inner node.
  bool take_all(const node& parent, lane_mask lanes) {
    if (sink_.counts_only()) {
      std::uint64_t pairs = 0;
      while (lanes != 0) pairs += parent.items_under(pop_lane(lanes));
      sink_.work.cached_pairs += pairs;
      return sink_.tally(pairs);
    }
    return parent.level == 1 ? copy_leaves(parent, lanes) : copy_subtrees(parent, lanes);
  }

  bool copy_subtrees(const node& parent, lane_mask lanes) {
    for (lane_mask rest = lanes; rest != 0;)
      prefetch_bytes<sizeof(node::labels) + sizeof(node::links) + 64>(
          &parent.child(pop_lane(rest)));
    while (lanes != 0) {
      const node& own = parent.child(pop_lane(lanes));
      if (!take_all(own, own.in_use())) return false;
    }
    return true;
  }

  /// Copies the labels of whole leaves, and reads only the cache lines that hold them.
  bool copy_leaves(const node& parent, lane_mask lanes) {
    constexpr std::size_t line = 64 / sizeof(id_pair);
    for (lane_mask rest = lanes; rest != 0;) {
      const std::size_t lane = pop_lane(rest);
      const std::uint64_t last = parent.items_under(lane) - 1;
      PAIRSCOPE_UNROLL
      for (std::uint64_t at = 0; at < node::width; at += line)
        prefetch(&parent.child(lane).labels[std::min(at, last)]);
    }
    while (lanes != 0) {
      const std::size_t lane = pop_lane(lanes);
      const auto count = static_cast<std::size_t>(parent.items_under(lane));
      PAIRSCOPE_UNROLL
      for (std::size_t at = 0; at < node::width; at += line) {
        const id_pair* const from = &parent.child(lane).labels[at < count ? at : 0];
        std::memcpy(&found_[found_count_ + at], from, 64);
      }
      found_count_ += count;
      if (!make_room()) return false;
    }
    return true;
  }

  /// Queues some pairs of a leaf for `judge`.
  bool doubt(const node& leaf, lane_mask lanes) {
    while (lanes != 0) {
      const std::size_t lane = pop_lane(lanes);
      doubtful_slots_[doubtful_count_] = leaf.links[lane].item;
      doubtful_ids_[doubtful_count_++] = leaf.labels[lane];
    }
    return (doubtful_count_ < node::width && sink_.wanted() != pair_sink::goal::any) ||
           (make_room() && judge());
  }

  /// Tests the queued pairs exactly. `verdict` keeps their order, so one scan finds the ids of
  /// those that pass.
  bool judge() {
    if (doubtful_count_ == 0) return true;
    sink_.work.nodes_visited += doubtful_count_;
    std::array<id_pair, 2 * node::width> kept;
    std::copy_n(doubtful_slots_.data(), doubtful_count_, kept.data());
    const std::size_t count = verdict_({kept.data(), std::exchange(doubtful_count_, 0)});
    for (std::size_t at = 0, queued = 0; at < count; ++at, ++queued) {
      while (doubtful_slots_[queued] != kept[at]) ++queued;
      found_[found_count_++] = doubtful_ids_[queued];
    }
    return make_room();
  }

  PAIRSCOPE_INLINE bool make_room() {
    return (found_count_ < run_length && !sink_.counts_only()) || flush();
  }

  bool flush() {
    const std::span<const id_pair> run(found_.data(), std::exchange(found_count_, 0));
    if (sink_.counts_only()) return sink_.take_cached(run);
    return in_users_mode([&] { return sink_.take_cached(run); });
  }

  const rough_window<D>& window_;
  pair_filter verdict_;
  pair_sink& sink_;
  std::size_t found_count_ = 0;
  std::size_t doubtful_count_ = 0;
  std::array<id_pair, run_length + 2 * node::width> found_;
  std::array<id_pair, 2 * node::width> doubtful_slots_;
  std::array<id_pair, 2 * node::width> doubtful_ids_;
};

}  // namespace pairscope::detail
