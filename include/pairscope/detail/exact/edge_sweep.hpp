#pragma once

// An exact plane sweep, from left to right, over the edges of one or two polygons. It ends at the
// first crossing, as that of Shamos and Hoey does, so it takes O(m log m) time for m edges. It
// serves both to validate a polygon and to test whether two polygons meet.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <set>
#include <tuple>
#include <utility>

#include "pairscope/detail/exact/polygon_view.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/function_ref.hpp"

namespace pairscope::detail {

/// An edge, with its ends in lexicographic order.
struct polygon_edge {
  template <stored_number S>
  polygon_edge(const point_of<S>& from, const point_of<S>& to, std::uint8_t polygon)
      : left{from[0], from[1]}, right{to[0], to[1]}, owner(polygon), floor(from < to) {
    if (!floor) std::swap(left, right);
  }

  [[nodiscard]] bool vertical() const { return left[0] == right[0]; }

  real_point left;
  real_point right;
  std::uint8_t owner;
  /// True for a *floor*, an edge with its polygon above it. Any other edge is a *ceiling*.
  bool floor;
};

/// An exact x coordinate. It is `value` if `edge` is null, and else the x at which `edge` reaches
/// the height `value`.
struct abscissa {
  real value;
  const polygon_edge* edge = nullptr;

  /// The terms base, top and bottom, with bottom positive, such that x is `base + top / bottom`.
  template <number_lift Lift>
  [[nodiscard]] auto terms(Lift lift) const {
    if (edge == nullptr) return std::array{lift(value), lift(0.0), lift(1.0)};
    const bool rises = edge->left[1] < edge->right[1];
    const real_point& low = rises ? edge->left : edge->right;
    const real_point& high = rises ? edge->right : edge->left;
    return std::array{lift(low[0]), (lift(value) - lift(low[1])) * (lift(high[0]) - lift(low[0])),
                      lift(high[1]) - lift(low[1])};
  }
};

/// Where an edge that is not horizontal reaches a height within its span.
inline abscissa abscissa_at(const polygon_edge& edge, const real& height) {
  if (edge.vertical() || edge.left[1] == height) return {edge.left[0]};
  if (edge.right[1] == height) return {edge.right[0]};
  return {height, &edge};
}

/// The sign of `a - b`.
inline int compare(const abscissa& a, const abscissa& b) {
  if (a.edge == b.edge && (a.edge == nullptr || a.value == b.value)) {
    return order_of(a.value, b.value);
  }
  return sign_of([&](auto lift) {
    const auto p = a.terms(lift);
    const auto q = b.terms(lift);
    return ((p[0] - q[0]) * p[2] + p[1]) * q[2] - q[1] * p[2];
  });
}

/// The sign of the height of `a` minus that of `b`, at an x that both edges span. Neither may be
/// vertical.
inline int compare_heights(const polygon_edge& a, const polygon_edge& b, const abscissa& x) {
  if (x.edge == nullptr) {
    if (x.value == a.left[0]) return orientation(b.left, b.right, a.left);
    if (x.value == a.right[0]) return orientation(b.left, b.right, a.right);
    if (x.value == b.left[0]) return -orientation(a.left, a.right, b.left);
    if (x.value == b.right[0]) return -orientation(a.left, a.right, b.right);
  }
  if (a.left == b.left && a.right == b.right) return 0;
  return sign_of([&](auto lift) {
    const auto at = x.terms(lift);
    const auto run = [&](const polygon_edge& e) { return lift(e.right[0]) - lift(e.left[0]); };
    const auto climb = [&](const polygon_edge& e) {
      return ((at[0] - lift(e.left[0])) * at[2] + at[1]) * (lift(e.right[1]) - lift(e.left[1]));
    };
    return ((lift(a.left[1]) - lift(b.left[1])) * run(a) * at[2] + climb(a)) * run(b) -
           climb(b) * run(a);
  });
}

class edge_sweep {
 public:
  /// Two edges that have just become neighbours on the sweep line. Each order is the sign of the
  /// lower edge's height minus the upper's: at the current x, and where the first of the two ends.
  struct neighbours {
    const polygon_edge& lower;
    const polygon_edge& upper;
    int order_here;
    int order_at_end;

    /// Whether the edges cross, or break the pattern that each floor is followed by a ceiling of
    /// the same polygon and then by another floor. Either means that some area is covered twice.
    [[nodiscard]] bool conflict() const {
      return order_at_end > 0 || lower.floor == upper.floor ||
             (lower.floor && lower.owner != upper.owner);
    }
  };

  /// The state of the sweep line between two stops, which are the x coordinates of events. The
  /// arrays have an entry for each polygon.
  struct line_state {
    const polygon_edge* lowest = nullptr;
    std::array<std::size_t, 2> edges{};
    /// Whether an odd number of the polygon's edges pass beneath the horizontal strip that is
    /// swept.
    std::array<bool, 2> odd_beneath{};
  };

  /// Sweeps an edge that is not vertical from `start` to `end`. The edge must outlive the sweep.
  void add(const polygon_edge& edge, const abscissa& start, const abscissa& end) {
    if (compare(start, end) >= 0) return;
    events_.push_back({start, step::insert, pieces_.size()});
    events_.push_back({end, step::remove, pieces_.size()});
    pieces_.push_back({&edge, end, {}, false});
  }

  /// Notes that an edge passes beneath the strip from `start` to `end`.
  void add_beneath(const polygon_edge& edge, const abscissa& start, const abscissa& end) {
    if (compare(start, end) >= 0) return;
    events_.push_back({start, step::toggle, edge.owner});
    events_.push_back({end, step::toggle, edge.owner});
  }

  /// Sweeps until a test holds, and returns whether one did. `pair_test` must hold for every
  /// conflict, since the order of the edges is not valid past a crossing.
  [[nodiscard]] bool finds(function_ref<bool(const neighbours&)> pair_test,
                           function_ref<bool(const line_state&)> line_test) {
    std::ranges::sort(events_, [](const event& a, const event& b) {
      const int order = compare(a.x, b.x);
      return order != 0 ? order < 0 : a.what < b.what;
    });
    status_set status(lower_first{this});
    for (std::size_t next = 0; next < events_.size();) {
      here_ = events_[next].x;
      changed_.clear();
      do {
        apply(events_[next++], status);
      } while (next < events_.size() && compare(events_[next].x, here_) == 0);
      for (const std::size_t index : changed_) {
        const piece& lower = pieces_[index];
        if (!lower.active || std::next(lower.place) == status.end()) continue;
        const piece& upper = pieces_[*std::next(lower.place)];
        if (pair_test({*lower.edge, *upper.edge, compare_heights(*lower.edge, *upper.edge, here_),
                       order_at_end(lower, upper)})) {
          return true;
        }
      }
      line_.lowest = status.empty() ? nullptr : pieces_[*status.begin()].edge;
      if (line_test(line_)) return true;
    }
    return false;
  }

 private:
  enum class step { remove, insert, toggle };

  struct event {
    abscissa x;
    step what;
    std::size_t subject;
  };

  /// Orders edges from the bottom up, just right of the current stop. Where edges coincide,
  /// ceilings come before floors.
  struct lower_first {
    const edge_sweep* sweep;

    bool operator()(std::size_t i, std::size_t j) const {
      const piece& a = sweep->pieces_[i];
      const piece& b = sweep->pieces_[j];
      int order = compare_heights(*a.edge, *b.edge, sweep->here_);
      if (order == 0) order = order_at_end(a, b);
      return order != 0 ? order < 0 : std::tie(a.edge->floor, i) < std::tie(b.edge->floor, j);
    }
  };

  using status_set = std::set<std::size_t, lower_first, metered_allocator<std::size_t>>;

  struct piece {
    const polygon_edge* edge;
    abscissa end;
    status_set::iterator place;
    bool active;
  };

  static int order_at_end(const piece& a, const piece& b) {
    return compare_heights(*a.edge, *b.edge, compare(a.end, b.end) < 0 ? a.end : b.end);
  }

  void apply(const event& next, status_set& status) {
    if (next.what == step::toggle) {
      line_.odd_beneath[next.subject] = !line_.odd_beneath[next.subject];
      return;
    }
    piece& moved = pieces_[next.subject];
    moved.active = next.what == step::insert;
    if (moved.active) moved.place = status.insert(next.subject).first;
    if (moved.place != status.begin()) changed_.push_back(*std::prev(moved.place));
    if (moved.active) {
      changed_.push_back(next.subject);
      ++line_.edges[moved.edge->owner];
    } else {
      status.erase(moved.place);
      --line_.edges[moved.edge->owner];
    }
  }

  buffer<event> events_;
  buffer<piece> pieces_;
  buffer<std::size_t> changed_;
  abscissa here_{0.0};
  line_state line_;
};

}  // namespace pairscope::detail
