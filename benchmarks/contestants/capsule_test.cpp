#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

#include "contestant.hpp"

namespace bench {
namespace {

/// In integers, as board editors decide it. On a window's rim it rounds.
class capsule_test final : public shape_test {
 public:
  explicit capsule_test(const scene& objects) {
    for (const std::vector<double>& each : objects.numbers) tracks_.push_back(track_of(each));
  }

  void reread(const scene& objects, std::uint32_t number) override {
    tracks_[number] = track_of(objects.numbers[number]);
  }

  bool meet_in(std::uint32_t first, std::uint32_t second, const extent& common,
               const extent& window) override {
    const track& a = tracks_[first];
    const track& b = tracks_[second];
    const double reach = a.radius + b.radius;
    if (!is_near(a.from, b, reach) && !is_near(a.to, b, reach) && !is_near(b.from, a, reach) &&
        !is_near(b.to, a, reach) &&
        (side(a, b.from) * side(a, b.to) >= 0 || side(b, a.from) * side(b, a.to) >= 0)) {
      return false;
    }
    return contains(window, common) || overlap_in(a, b, common_part(common, window));
  }

  /// It rounds.
  bool meets_box(std::uint32_t shape, const extent& box) override {
    const track& own = tracks_[shape];
    for (const point& end : {own.from, own.to}) {
      const point gap = way(end, {std::clamp(end[0], box.lo[0], box.hi[0]),
                                  std::clamp(end[1], box.lo[1], box.hi[1])});
      if (dot(gap, gap) <= own.radius * own.radius) return true;
    }
    int left = 0;
    for (const double x : {box.lo[0], box.hi[0]}) {
      for (const double y : {box.lo[1], box.hi[1]}) {
        if (outside(own, {x, y}).second <= 0) return true;
        left += side(own, {x, y}) > 0 ? 1 : 0;
      }
    }
    const auto spans = [&](std::size_t axis) {
      return std::min(own.from[axis], own.to[axis]) <= box.hi[axis] &&
             std::max(own.from[axis], own.to[axis]) >= box.lo[axis];
    };
    return left % 4 != 0 && spans(0) && spans(1);
  }

 private:
  __extension__ using wide = __int128;
  using point = std::array<double, 2>;

  struct track {
    point from;
    point to;
    double radius;
  };

  static track track_of(const std::vector<double>& numbers) {
    return {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}, numbers[4]};
  }

  static wide squared(double whole) { return wide{std::llround(whole)} * std::llround(whole); }
  static point way(const point& from, const point& to) {
    return {to[0] - from[0], to[1] - from[1]};
  }
  static double dot(const point& a, const point& b) { return a[0] * b[0] + a[1] * b[1]; }
  static double side(const track& line, const point& p) {
    const point along = way(line.from, line.to);
    return dot({-along[1], along[0]}, way(line.from, p));
  }

  static bool is_near(const point& p, const track& line, double reach) {
    const point along = way(line.from, line.to);
    const double ahead = dot(along, way(line.from, p));
    if (ahead > 0 && ahead < dot(along, along))
      return squared(side(line, p)) <= squared(reach) * std::llround(dot(along, along));
    const point gap = way(ahead <= 0 ? line.from : line.to, p);
    return dot(gap, gap) <= reach * reach;
  }

  /// The way out of a track to a point, and how far the point is from its copper.
  static std::pair<point, double> outside(const track& line, const point& p) {
    const point along = way(line.from, line.to);
    const double share =
        std::clamp(dot(along, way(line.from, p)) / std::max(dot(along, along), 1.0), 0.0, 1.0);
    const point out = way({line.from[0] + share * along[0], line.from[1] + share * along[1]}, p);
    return {out, std::sqrt(dot(out, out)) - line.radius};
  }

  /// Cuts the box down by the tangents of the tracks, until its middle is in both or it is gone.
  static bool overlap_in(const track& a, const track& b, const extent& box) {
    std::array<point, 64> left{{{box.lo[0], box.lo[1]},
                                {box.hi[0], box.lo[1]},
                                {box.hi[0], box.hi[1]},
                                {box.lo[0], box.hi[1]}}};
    std::size_t count = 4;
    for (int round = 0; round < 50 && count > 0; ++round) {
      point middle{};
      for (std::size_t at = 0; at < 2 * count; ++at)
        middle[at % 2] += left[at / 2][at % 2] / static_cast<double>(count);
      const auto [out, gap] =
          std::max(outside(a, middle), outside(b, middle),
                   [](const auto& x, const auto& y) { return x.second < y.second; });
      if (gap <= 1e-3) return true;
      const double length = std::sqrt(dot(out, out));
      const std::array<point, 64> before = left;
      const std::size_t corners = std::exchange(count, 0);
      for (std::size_t at = 0; at < corners; ++at) {
        const point& p = before[at];
        const point& q = before[(at + 1) % corners];
        const double from = dot(out, way(middle, p)) / length + gap - 1e-4;
        const double to = dot(out, way(middle, q)) / length + gap - 1e-4;
        if (from <= 0) left[count++] = p;
        if (from * to < 0)
          left[count++] = {p[0] + (q[0] - p[0]) * from / (from - to),
                           p[1] + (q[1] - p[1]) * from / (from - to)};
      }
    }
    return count > 0;
  }

  std::vector<track> tracks_;
};

}  // namespace

shape_peers capsule_peers(const scene& objects) {
  return {std::make_shared<capsule_test>(objects)};
}

}  // namespace bench
