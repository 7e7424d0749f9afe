#include "find_pairs/picture/view.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace find_pairs {
namespace {

constexpr real infinity = std::numeric_limits<real>::infinity();
constexpr extent everywhere = {{-infinity, -infinity, -infinity}, {infinity, infinity, infinity}};
constexpr extent nowhere = {everywhere.hi, everywhere.lo};

extent hull(extent a, const extent& b) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    a.lo[axis] = std::min(a.lo[axis], b.lo[axis]);
    a.hi[axis] = std::max(a.hi[axis], b.hi[axis]);
  }
  return a;
}

extent grown(extent bounds, real margin, std::size_t axes) {
  for (std::size_t axis = 0; axis < axes; ++axis) {
    bounds.lo[axis] -= margin;
    bounds.hi[axis] += margin;
  }
  return bounds;
}

extent around_points(std::span<const number> numbers, std::size_t dimension) {
  extent bounds = nowhere;
  for (; !numbers.empty(); numbers = numbers.subspan(dimension)) {
    extent point = everywhere;
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      point.lo[axis] = point.hi[axis] = to_real(numbers[axis]);
    }
    bounds = hull(bounds, point);
  }
  return bounds;
}

real longer_side(const extent& bounds) {
  return std::max(bounds.hi[0] - bounds.lo[0], bounds.hi[1] - bounds.lo[1]);
}

/// The window with half its size around it, as far as there are objects.
extent subject_of(const question& asked, const extent& window) {
  extent all = nowhere;
  for (const scene* objects : asked.scenes()) {
    for (std::size_t id = 0; id < objects->size(); ++id) {
      all = hull(all, grown_figure(asked, *objects, id).bounds());
    }
  }
  if (all.empty()) return {{0, 0, 0}, {1, 1, 1}};
  const extent inside = common(window, all);
  if (inside.empty() || longer_side(inside) == 0) return all;
  return common(grown(inside, longer_side(inside) / 2, 2), all);
}

/// Keeps what lies very far outside the picture finite and short to print.
double to_pixels(real length) { return static_cast<double>(std::clamp<real>(length, -1e15, 1e15)); }

}  // namespace

extent common(extent a, const extent& b) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    a.lo[axis] = std::max(a.lo[axis], b.lo[axis]);
    a.hi[axis] = std::min(a.hi[axis], b.hi[axis]);
  }
  return a;
}

std::span<const number> figure::coordinates() const {
  const auto numbers = objects.numbers_of(id);
  const bool has_radius = facts_of(objects.kind).has_radius && !numbers.empty();
  return numbers.first(numbers.size() - (has_radius ? 1 : 0));
}

real figure::reach() const {
  const auto numbers = objects.numbers_of(id);
  return margin + (coordinates().size() < numbers.size() ? to_real(numbers.back()) : 0);
}

extent figure::bounds() const {
  const std::size_t dimension = dimension_of(objects.kind);
  extent box = grown(around_points(coordinates(), dimension), reach(), dimension);
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    box.lo[axis] += shift[axis];
    box.hi[axis] += shift[axis];
  }
  return box;
}

view::view(const question& asked)
    : window_(asked.window.empty() ? everywhere
                                   : around_points(asked.window, asked.window.size() / 2)),
      frame_(subject_of(asked, window_)) {
  constexpr real longest = 1000;
  constexpr real border = 20;
  constexpr std::array<real, 2> least = {640, 120};  // room for the caption
  if (longer_side(frame_) > 0) scale_ = (longest - 2 * border) / longer_side(frame_);

  std::array<int, 2> pixels{};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const real used = (frame_.hi[axis] - frame_.lo[axis]) * scale_;
    const real size = std::fmin(longest, std::fmax(least[axis], std::round(used + 2 * border)));
    frame_.lo[axis] -= (size - used) / 2 / scale_;
    frame_.hi[axis] += (size - used) / 2 / scale_;
    pixels[axis] = static_cast<int>(size);
  }
  width_ = pixels[0];
  height_ = pixels[1];
  frame_.lo[2] = window_.lo[2];
  frame_.hi[2] = window_.hi[2];
}

pixel_point view::place(real x, real y) const {
  return {to_pixels((x - frame_.lo[0]) * scale_), to_pixels((frame_.hi[1] - y) * scale_)};
}

double view::pixels(real length) const { return to_pixels(length * scale_); }

pixel_box view::place(const extent& bounds) const {
  constexpr double overhang = 8;
  const auto cut = [](double at, double from, int size) {
    return std::fmin(std::fmax(at, from), size + overhang);
  };
  const pixel_point top_left = place(bounds.lo[0], bounds.hi[1]);
  const pixel_point bottom_right = place(bounds.hi[0], bounds.lo[1]);
  const double left = cut(top_left.x, -overhang, width_);
  const double top = cut(top_left.y, -overhang, height_);
  return {left, top, cut(bottom_right.x, left, width_), cut(bottom_right.y, top, height_)};
}

}  // namespace find_pairs
