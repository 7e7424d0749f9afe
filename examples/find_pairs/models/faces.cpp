#include "find_pairs/models/faces.hpp"

// Holes are joined to the outline by cuts, and ears are then clipped off it. If no ear turns the
// wrong way, the ears cover each point as often as the rings wind round it. So a cut that succeeds
// is right, however the view was chosen.

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "find_pairs/models/turns.hpp"

namespace find_pairs {
namespace {

using corner_loop = std::vector<const vertex*>;

bool agree(const vertex* a, const vertex* b, std::size_t axis) {
  return std::is_eq(compare((*a)[axis], (*b)[axis]));
}

corner_loop without_repeats(const face_ring& ring) {
  const auto are_equal = [](const vertex* a, const vertex* b) {
    return agree(a, b, 0) && agree(a, b, 1) && agree(a, b, 2);
  };
  corner_loop loop;
  for (const vertex& corner : ring) {
    if (loop.empty() || !are_equal(loop.back(), &corner)) loop.push_back(&corner);
  }
  if (loop.size() > 1 && are_equal(loop.front(), loop.back())) loop.pop_back();
  return loop;
}

/// The views along each axis from both sides. Those in which the ring runs anticlockwise round most
/// area come first.
std::array<axis_pair, 6> views_of(const face_ring& ring) {
  std::array<std::array<long double, 3>, 3> areas{};
  const auto offset = [&](std::size_t at, std::size_t axis) {
    return static_cast<long double>(ring[at][axis].value.nearest) - ring[0][axis].value.nearest;
  };
  std::array<axis_pair, 6> views{{{0, 1}, {1, 0}, {1, 2}, {2, 1}, {2, 0}, {0, 2}}};
  for (const auto& [x, y] : views) {
    for (std::size_t at = 2; at < ring.size(); ++at)
      areas[x][y] += offset(at - 1, x) * offset(at, y) - offset(at - 1, y) * offset(at, x);
    if (std::isnan(areas[x][y])) areas[x][y] = 0;
  }
  std::ranges::sort(views, {}, [&](axis_pair seen) {
    return std::pair(-areas[seen.x][seen.y], 3 * seen.x + seen.y);
  });
  return views;
}

class face_cutter {
 public:
  explicit face_cutter(axis_pair seen) : seen_(seen) {}

  /// The corners of the triangles, or none.
  corner_loop cut(std::span<const face_ring> rings) {
    corner_loop outline = without_repeats(rings.front());
    std::vector<corner_loop> holes;
    for (const face_ring& ring : rings.subspan(1))
      holes.push_back(clockwise(without_repeats(ring)));
    while (!holes.empty()) {
      if (!join_a_hole(outline, holes)) return {};
    }
    return ears_of(outline);
  }

 private:
  static constexpr std::uint64_t most_turns = 200'000'000;

  static const vertex* before(const corner_loop& loop, std::size_t at) {
    return loop[(at + loop.size() - 1) % loop.size()];
  }
  static const vertex* after(const corner_loop& loop, std::size_t at) {
    return loop[(at + 1) % loop.size()];
  }

  bool coincide(const vertex* a, const vertex* b) const {
    return agree(a, b, seen_.x) && agree(a, b, seen_.y);
  }

  int turn(const vertex* a, const vertex* b, const vertex* c) {
    if (++turns_ > most_turns) {
      throw failure(exit_code::too_large,
                    "a face has so many corners that cutting it into triangles passes the limit of "
                    "200 million steps");
    }
    return turn_of(*a, *b, *c, seen_);
  }

  /// A ring's least corner is convex, so it turns as the whole ring does.
  corner_loop clockwise(corner_loop hole) {
    const auto least = std::ranges::min_element(hole, [&](const vertex* a, const vertex* b) {
      const std::size_t axis = agree(a, b, seen_.x) ? seen_.y : seen_.x;
      return std::is_lt(compare((*a)[axis], (*b)[axis]));
    });
    const auto at = static_cast<std::size_t>(least - hole.begin());
    if (turn(before(hole, at), *least, after(hole, at)) > 0) std::ranges::reverse(hole);
    return hole;
  }

  /// Whether the way from a corner to `target` starts inside the polygon.
  bool faces(const corner_loop& loop, std::size_t at, const vertex* target) {
    const bool left_of_last = turn(before(loop, at), loop[at], target) > 0;
    const bool left_of_next = turn(loop[at], after(loop, at), target) > 0;
    return turn(before(loop, at), loop[at], after(loop, at)) > 0 ? left_of_last && left_of_next
                                                                 : left_of_last || left_of_next;
  }

  /// Whether the cut from `a` to `b` meets an edge that does not end where it does.
  bool is_blocked(const vertex* a, const vertex* b, const corner_loop& loop) {
    for (std::size_t at = 0; at < loop.size(); ++at) {
      const vertex* const c = loop[at];
      const vertex* const d = after(loop, at);
      if (coincide(a, c) || coincide(a, d) || coincide(b, c) || coincide(b, d)) continue;
      if (turn(a, b, c) != turn(a, b, d) && turn(c, d, a) != turn(c, d, b)) return true;
    }
    return false;
  }

  bool join_a_hole(corner_loop& outline, std::vector<corner_loop>& holes) {
    for (auto hole = holes.begin(); hole != holes.end(); ++hole) {
      for (std::size_t from = 0; from < outline.size(); ++from) {
        for (std::size_t to = 0; to < hole->size(); ++to) {
          const vertex* const a = outline[from];
          const vertex* const b = (*hole)[to];
          const auto blocks = [&](const corner_loop& loop) { return is_blocked(a, b, loop); };
          if (!faces(outline, from, b) || !faces(*hole, to, a) || blocks(outline) ||
              std::ranges::any_of(holes, blocks))
            continue;
          std::ranges::rotate(*hole, hole->begin() + static_cast<std::ptrdiff_t>(to));
          hole->insert(hole->end(), {b, a});
          outline.insert(outline.begin() + static_cast<std::ptrdiff_t>(from + 1), hole->begin(),
                         hole->end());
          holes.erase(hole);
          return true;
        }
      }
    }
    return false;
  }

  /// Whether a corner other than the triangle's own lies in it or on it.
  bool holds(const vertex* a, const vertex* b, const vertex* c, const vertex* other) {
    return !coincide(other, a) && !coincide(other, b) && !coincide(other, c) &&
           turn(c, a, other) >= 0 && turn(a, b, other) >= 0 && turn(b, c, other) >= 0;
  }

  corner_loop ears_of(const corner_loop& outline) {
    // If any corner is in an ear's way, then so is one of these, which are not convex.
    std::vector<std::size_t> dents;
    std::vector<std::size_t> next(outline.size());
    for (std::size_t at = 0; at < outline.size(); ++at) {
      if (turn(before(outline, at), outline[at], after(outline, at)) <= 0) dents.push_back(at);
      next[at] = (at + 1) % outline.size();
    }
    corner_loop ears;
    bool has_area = false;
    for (std::size_t left = outline.size(), at = 0, misses = 0; left > 2;) {
      const vertex* const a = outline[at];
      const vertex* const b = outline[next[at]];
      const vertex* const c = outline[next[next[at]]];
      const int bend = turn(a, b, c);
      // A flat ear, such as a spike, is taken only after a whole round has found no other.
      const bool is_ear =
          bend > 0 ? std::ranges::none_of(
                         dents, [&](std::size_t dent) { return holds(a, b, c, outline[dent]); })
                   : bend == 0 && misses >= left;
      if (is_ear) {
        ears.insert(ears.end(), {a, b, c});
        has_area |= bend > 0;
        std::erase(dents, next[at]);
        next[at] = next[next[at]];
        --left;
        misses = 0;
      } else {
        if (++misses > 2 * left) return {};
        at = next[at];
      }
    }
    return has_area ? ears : corner_loop();
  }

  axis_pair seen_;
  std::uint64_t turns_ = 0;
};

}  // namespace

bool append_face(std::span<const face_ring> rings, scene& into) {
  for (const axis_pair seen : views_of(rings.front())) {
    const corner_loop corners = face_cutter(seen).cut(rings);
    for (std::size_t at = 0; at < corners.size(); at += 3)
      append_triangle(*corners[at], *corners[at + 1], *corners[at + 2], into);
    if (!corners.empty()) return true;
  }
  return false;
}

}  // namespace find_pairs
