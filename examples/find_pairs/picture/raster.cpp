#include "find_pairs/picture/raster.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>
#include <optional>
#include <utility>

namespace find_pairs {
namespace {

/// Where an edge passes a height, if it does.
std::optional<double> crossing(pixel_point from, pixel_point to, double y) {
  if ((from.y < y) == (to.y < y)) return std::nullopt;
  return from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x);
}

class rasteriser {
 public:
  rasteriser(const pixel_box& within, std::uint64_t& work) : within_(within), work_(work) {}

  void fill(const drawing::polygon& rings) {
    std::vector<std::pair<int, double>> crossings;
    for (const drawing::path& ring : rings) {
      pixel_point from = ring.back();
      for (const pixel_point to : ring) {
        for_rows(from, to, 0, [&](int row) {
          if (const auto x = crossing(from, to, row + 0.5)) crossings.emplace_back(row, *x);
        });
        from = to;
      }
    }
    std::ranges::sort(crossings);
    for (std::size_t at = 0; at + 1 < crossings.size(); at += 2) {
      add(crossings[at].first, crossings[at].second, crossings[at + 1].second);
    }
  }

  void stroke(const drawing::path& points, pixel_point from, double radius) {
    for (const pixel_point to : points)
      add_capsule(std::exchange(from, to), to, std::max(radius, 0.5));
  }

  pixel_runs merged() {
    std::ranges::sort(runs_);
    pixel_runs joined;
    for (const pixel_run next : runs_) {
      if (joined.empty() || joined.back().row != next.row || joined.back().right < next.left) {
        joined.push_back(next);
      }
      joined.back().right = std::max(joined.back().right, next.right);
    }
    return joined;
  }

 private:
  /// Its part of a row spans the chords of its two disks and the crossings of its two sides.
  void add_capsule(pixel_point from, pixel_point to, double radius) {
    const double length = std::hypot(to.x - from.x, to.y - from.y);
    const double scale = length > 0x1p-20 ? radius / length : 0;
    const pixel_point aside{(from.y - to.y) * scale, (to.x - from.x) * scale};
    for_rows(from, to, radius, [&](int row) {
      const double y = row + 0.5;
      double left = std::numeric_limits<double>::infinity();
      double right = -left;
      const auto include = [&](double x, double spread) {
        left = std::min(left, x - spread);
        right = std::max(right, x + spread);
      };
      for (const auto& [end, side] : {std::pair(from, 1.0), std::pair(to, -1.0)}) {
        const double rise = std::abs(y - end.y);
        if (rise <= radius) include(end.x, std::sqrt((radius - rise) * (radius + rise)));
        const auto x = crossing(from, to, y - side * aside.y);
        if (x) include(*x + side * aside.x, 0);
      }
      add(row, left, right);
    });
  }

  template <std::invocable<int> Visitor>
  void for_rows(pixel_point from, pixel_point to, double margin, const Visitor& visit) {
    const double top =
        std::max(std::floor(std::min(from.y, to.y) - margin), std::floor(within_.top));
    const double bottom = std::min(std::max(from.y, to.y) + margin, within_.bottom);
    ++work_;
    if (top > bottom) return;
    for (auto row = static_cast<int>(top); row <= bottom; ++row, ++work_) visit(row);
  }

  void add(int row, double left, double right) {
    left = std::floor(std::max(left, within_.left));
    right = std::floor(std::min(right, within_.right));
    if (left <= right) runs_.push_back({row, static_cast<int>(left), static_cast<int>(right)});
  }

  pixel_box within_;
  std::uint64_t& work_;
  pixel_runs runs_;
};

}  // namespace

pixel_runs raster_of(const drawing& shape, const pixel_box& within, std::uint64_t& work) {
  rasteriser pixels(within, work);
  for (const drawing::polygon& rings : shape.polygons) {
    pixels.fill(rings);
    for (const drawing::path& ring : rings) pixels.stroke(ring, ring.back(), shape.radius);
  }
  for (const drawing::path& line : shape.lines) pixels.stroke(line, line.front(), shape.radius);
  return pixels.merged();
}

pixel_runs common_pixels(const pixel_runs& a, const pixel_runs& b) {
  pixel_runs both;
  for (std::size_t i = 0, j = 0; i < a.size() && j < b.size();) {
    const pixel_run shared{a[i].row, std::max(a[i].left, b[j].left),
                           std::min(a[i].right, b[j].right)};
    if (a[i].row == b[j].row && shared.left <= shared.right) both.push_back(shared);
    ++(std::pair(a[i].row, a[i].right) < std::pair(b[j].row, b[j].right) ? i : j);
  }
  return both;
}

}  // namespace find_pairs
