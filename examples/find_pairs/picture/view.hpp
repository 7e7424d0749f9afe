#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "find_pairs/search/question.hpp"

// Pictures are drawn in rounded arithmetic. No answer depends on it.

namespace find_pairs {

/// Wide enough, on most machines, for 64-bit integers and for the difference of any two doubles.
using real = long double;

inline real to_real(number value) { return static_cast<real>(value.nearest) + value.excess; }

/// A box in the scene's units. In a plane scene it has every z.
struct extent {
  std::array<real, 3> lo;
  std::array<real, 3> hi;

  [[nodiscard]] bool empty() const { return lo[0] > hi[0] || lo[1] > hi[1] || lo[2] > hi[2]; }
};

extent common(extent a, const extent& b);

/// One object, grown on every side by a margin.
struct figure {
  const scene& objects;
  std::size_t id;
  real margin = 0;
  bool grows_along_axes = false;
  std::array<real, 3> shift = {};  ///< How far it is moved, if it is an image in a periodic cell.

  [[nodiscard]] extent bounds() const;
  [[nodiscard]] bool fills_its_bounds() const {
    return facts_of(objects.kind).is_aligned && (margin == 0 || grows_along_axes);
  }

  /// Its corners, ends, centre or vertices.
  [[nodiscard]] std::span<const number> coordinates() const;
  /// How far it reaches past those.
  [[nodiscard]] real reach() const;
};

/// An object of a question, grown by half the clearance that it has towards a partner.
inline figure grown_figure(const question& asked, const scene& objects, std::size_t id,
                           number partners_own = {}) {
  const number clearance = std::max({asked.clearance, objects.clearance_of(id), partners_own});
  return {objects, id, to_real(clearance) / 2, asked.is_aligned()};
}

struct pixel_point {
  double x;
  double y;
};

struct pixel_box {
  double left;
  double top;
  double right;
  double bottom;

  [[nodiscard]] bool is_speck() const { return right - left < 2 && bottom - top < 2; }
};

/// The part of the scene in the picture: the window and its surroundings, seen along z.
class view {
 public:
  explicit view(const question& asked);

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  /// All of space if there is no window.
  [[nodiscard]] const extent& window() const { return window_; }
  [[nodiscard]] bool shows(const extent& bounds) const { return !common(bounds, frame_).empty(); }

  [[nodiscard]] pixel_point place(real x, real y) const;
  [[nodiscard]] double pixels(real length) const;
  /// Cut off a little outside the picture. An empty extent becomes a flat box.
  [[nodiscard]] pixel_box place(const extent& bounds) const;

 private:
  extent window_;
  extent frame_;
  real scale_ = 1;
  int width_ = 0;
  int height_ = 0;
};

}  // namespace find_pairs
