#pragma once

// Defines a *region*, a set of points bounded by arcs, and the plane sweep over regions. Every
// union, intersection and decomposition in `overlay.hpp` is a listener on this sweep.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "pairscope/detail/seeds/unions/arc.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/function_ref.hpp"

namespace pairscope::detail {

/// An arc over a range of columns. It is a *floor* if the region lies just above it, and a
/// *ceiling* if the region lies just below.
struct region_edge {
  const arc* curve;
  column first;
  column last;
  bool floor;
};

/// Edges in order of their first column. On each column, the region is the closed intervals from a
/// floor up to the next ceiling, so that isolated points and arcs are part of it like any other.
using region = buffer<region_edge>;

inline void sort_by_first_column(region& edges) {
  std::ranges::sort(edges, {}, &region_edge::first);
}

struct weighted_region {
  std::span<const region_edge> edges;
  std::int64_t weight;
};

/// A plane sweep that keeps the edges of some regions in exact order on the current column, and
/// knows the total weight of the regions that cover each gap between them. It takes
/// O((m + c) log m) time for m edges that cross c times.
class arc_sweep {
 public:
  static constexpr std::size_t most_outputs = 8;

  /// An edge while it is on the sweep line.
  struct piece {
    const region_edge* edge;
    std::int64_t step;   ///< The weight above it less the weight below.
    std::int64_t above;  ///< The weight above it.
    std::size_t serial;  ///< Unique in this sweep.

    // For the listeners: one bit for each output that this piece bounds, one for each output that
    // lies above it, and `notes` to use as they like.
    unsigned outputs = 0;
    unsigned floor_outputs = 0;
    unsigned crossed_outputs = 0;  ///< Set by the sweep: outputs shared with a piece just crossed.
    std::array<std::size_t, most_outputs> notes{};
  };

  /// Called when a piece is new, or its neighbour above or the weight around it may have changed.
  using change_listener = function_ref<void(piece&, const piece* upper, column)>;
  /// Called when a piece ends, with the first column past it.
  using end_listener = function_ref<void(piece&, column)>;

  arc_sweep(change_listener changed, end_listener ended) : changed_(changed), ended_(ended) {
    // Most sweeps are so small that growing these would be much of their time.
    pieces_.reserve(8);
    events_.reserve(32);
    for (auto* const list : {&dirty_, &suspects_, &retired_, &free_}) list->reserve(16);
  }
  arc_sweep(const arc_sweep&) = delete;
  arc_sweep& operator=(const arc_sweep&) = delete;

  /// Returns the number of crossings, and gives up once that passes the limit. It advances the
  /// spans in `inputs` past the edges that it has read.
  std::size_t run(std::span<weighted_region> inputs, std::size_t crossing_limit) {
    for (column next_start = first_start(inputs); next_start < infinity || !status_.empty();) {
      here_ = events_.empty() ? next_start : std::min(next_start, events_.front().at);
      take_events();
      restore_order(crossing_limit);
      if (crossings_ > crossing_limit) break;
      if (here_ == next_start) {
        for (weighted_region& input : inputs) insert_from(input);
        next_start = first_start(inputs);
      }
      settle();
    }
    return crossings_;
  }

 private:
  /// A node of the status tree. Two pieces that cross swap nodes, so the tree itself changes only
  /// when a piece starts or ends.
  struct slot {
    mutable std::uint32_t index;
  };

  struct lower_first {
    const arc_sweep* sweep;
    bool operator()(slot a, slot b) const { return sweep->is_below(a.index, b.index); }
  };

  using status_set = std::set<slot, lower_first, metered_allocator<slot>>;

  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct live_piece : piece {
    std::pair<double, double> heights;
    status_set::iterator place;
    std::uint32_t lower = none;  // its neighbours, since a step in the tree is slow
    std::uint32_t upper = none;
    column passes = infinity;  // when it passes its neighbour above
    bool dirty = false;
    bool active = true;
  };

  struct event {
    column at;
    std::uint32_t index;
  };

  static constexpr auto later = [](const event& a, const event& b) { return a.at > b.at; };

  static column first_start(std::span<const weighted_region> inputs) {
    column first = infinity;
    for (const weighted_region& input : inputs) {
      if (!input.edges.empty()) first = std::min(first, input.edges.front().first);
    }
    return first;
  }

  /// At one height, weight is added before it is taken away: regions are closed.
  static bool wins_tie(const piece& a, const piece& b) {
    return std::tuple(a.step < 0, a.serial) < std::tuple(b.step < 0, b.serial);
  }

  [[nodiscard]] bool is_below(std::uint32_t i, std::uint32_t j) const {
    const live_piece& a = pieces_[i];
    const live_piece& b = pieces_[j];
    if (a.heights.second < b.heights.first) return true;
    if (b.heights.second < a.heights.first) return false;
    const double gap = height_gap(*a.edge->curve, *b.edge->curve, here_);
    return gap != 0 ? gap < 0 : wins_tie(a, b);
  }

  void link(std::uint32_t lower, std::uint32_t upper) {
    if (lower != none) pieces_[lower].upper = upper;
    if (upper != none) pieces_[upper].lower = lower;
  }

  void mark(std::uint32_t index) {
    if (index != none && !std::exchange(pieces_[index].dirty, true)) dirty_.push_back(index);
  }

  /// Queues a piece that may no longer be below its upper neighbour, for `restore_order`.
  void suspect(std::uint32_t index) {
    mark(index);
    if (index != none) suspects_.push_back(index);
  }

  void add_event(column at, std::uint32_t index) {
    events_.push_back({at, index});
    std::ranges::push_heap(events_, later);
  }

  void take_events() {
    while (!events_.empty() && events_.front().at == here_) {
      std::ranges::pop_heap(events_, later);
      const std::uint32_t index = events_.back().index;
      events_.pop_back();
      live_piece& due = pieces_[index];
      if (!due.active) continue;
      if (due.edge->last >= here_) {
        if (due.passes == here_) suspect(index);
        continue;
      }
      ended_(due, here_);
      due.active = false;
      retired_.push_back(index);
      status_.erase(due.place);
      link(due.lower, due.upper);
      suspect(due.lower);
      mark(due.upper);
    }
  }

  /// Swaps neighbours until all pieces are in order on the current column. Only suspects can be out
  /// of order.
  void restore_order(std::size_t crossing_limit) {
    while (!suspects_.empty() && crossings_ <= crossing_limit) {
      const std::uint32_t rising = suspects_.back();
      suspects_.pop_back();
      live_piece& lower = pieces_[rising];
      const std::uint32_t falling = lower.upper;
      if (!lower.active || falling == none || is_below(rising, falling)) continue;
      ++crossings_;
      live_piece& upper = pieces_[falling];
      lower.crossed_outputs |= lower.outputs & upper.outputs;
      upper.crossed_outputs |= lower.outputs & upper.outputs;
      std::swap(lower.place->index, upper.place->index);
      std::swap(lower.place, upper.place);
      link(lower.lower, falling);
      link(rising, upper.upper);
      link(falling, rising);
      mark(falling);
      suspect(upper.lower);
      suspect(rising);
    }
  }

  void insert_from(weighted_region& input) {
    for (; !input.edges.empty() && input.edges.front().first == here_;
         input.edges = input.edges.subspan(1)) {
      const region_edge& edge = input.edges.front();
      if (free_.empty()) {
        free_.push_back(static_cast<std::uint32_t>(pieces_.size()));
        pieces_.emplace_back();
      }
      const std::uint32_t index = free_.back();
      free_.pop_back();
      live_piece& fresh = pieces_[index];
      fresh = {{&edge, edge.floor ? input.weight : -input.weight, 0, serials_++},
               edge.curve->heights(edge.first, edge.last),
               {}};
      fresh.place = status_.insert({index}).first;
      if (fresh.place != status_.begin()) {
        const std::uint32_t lower = std::prev(fresh.place)->index;
        link(index, pieces_[lower].upper);
        link(lower, index);
      } else if (status_.size() > 1) {
        link(index, std::next(fresh.place)->index);
      }
      mark(index);
      mark(fresh.lower);
      add_event(edge.last + 1, index);
    }
  }

  /// Updates the weights after the changes on this column. It works from the bottom up, so that
  /// each walk can stop at the first unchanged piece whose weight is right.
  void settle() {
    // A run of dirty neighbours is mended in one walk from its lowest piece.
    dirty_.erase_if([&](std::uint32_t index) {
      const live_piece& own = pieces_[index];
      return !own.active || (own.lower != none && pieces_[own.lower].dirty);
    });
    std::ranges::sort(dirty_, [&](std::uint32_t a, std::uint32_t b) { return is_below(a, b); });
    for (const std::uint32_t index : dirty_) mend_from(index);
    dirty_.clear();
    free_.append(retired_);
    retired_.clear();
  }

  void mend_from(std::uint32_t index) {
    std::int64_t weight = pieces_[index].lower == none ? 0 : pieces_[pieces_[index].lower].above;
    for (; index != none; index = pieces_[index].upper) {
      live_piece& own = pieces_[index];
      weight += own.step;
      if (!own.dirty && own.above == weight) return;
      own.above = weight;
      const live_piece* const upper = own.upper == none ? nullptr : &pieces_[own.upper];
      if (std::exchange(own.dirty, false)) {
        const column passes = upper == nullptr ? infinity : first_pass(own, *upper);
        if (std::exchange(own.passes, passes) != passes && passes < infinity)
          add_event(passes, index);
      } else {
        ++crossings_;  // with the vertical side of a region
      }
      changed_(own, upper, here_);
    }
  }

  /// The first column where two neighbours are out of order, or infinity.
  [[nodiscard]] column first_pass(const live_piece& lower, const live_piece& upper) const {
    if (upper.heights.first > lower.heights.second || *lower.edge->curve == *upper.edge->curve)
      return infinity;
    const column last = std::min(lower.edge->last, upper.edge->last);
    const bool may_tie = wins_tie(lower, upper);
    const column passes =
        first_failure(*lower.edge->curve, *upper.edge->curve, here_, last,
                      [may_tie](double gap) { return gap < 0 || (may_tie && gap == 0); });
    return passes <= last ? passes : infinity;
  }

  change_listener changed_;
  end_listener ended_;
  column here_ = 0;
  std::size_t serials_ = 0;
  std::size_t crossings_ = 0;
  status_set status_{lower_first{this}};
  buffer<live_piece> pieces_;
  buffer<event> events_;  // a heap; an entry counts only if its piece still ends or passes then
  buffer<std::uint32_t> dirty_;
  buffer<std::uint32_t> suspects_;
  buffer<std::uint32_t> retired_;
  buffer<std::uint32_t> free_;
};

}  // namespace pairscope::detail
