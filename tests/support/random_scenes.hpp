#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <random>
#include <type_traits>
#include <vector>

#include "support/engines.hpp"

// Seeded scenes on small grids, where every kind of tie is common.

namespace engines {

class dice {
 public:
  explicit dice(std::uint64_t seed) : random_(seed) {}

  /// From `least` to `most`, both included.
  int between(int least, int most) {
    return least + static_cast<int>(random_() % static_cast<std::uint64_t>(most - least + 1));
  }
  std::size_t below(std::size_t count) { return random_() % count; }
  bool one_in(std::size_t count) { return below(count) == 0; }

  template <class T>
  T among(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

 private:
  std::mt19937_64 random_;
};

/// `count` rising values of `T`: whole steps, steps of 0.1, neighbouring values far from 0, or
/// values out to both ends of the type.
template <class T>
std::vector<number> grid_lines(int count, dice& roll) {
  using limits = std::numeric_limits<T>;
  const std::size_t style = roll.below(5);
  const auto next = [](T value, int sign) {
    if constexpr (std::is_integral_v<T>) {
      return static_cast<T>(value + static_cast<T>(sign));
    } else {
      return std::nextafter(value, static_cast<T>(sign) * limits::infinity());
    }
  };
  std::vector<number> lines;
  T low = style == 2 ? static_cast<T>(limits::max() / 2) : limits::lowest();
  T high = limits::max();
  for (int line = 0; line < count; ++line) {
    const int centred = limits::is_signed ? line - count / 2 : line;
    if (style < 2) {
      const double step = std::is_integral_v<T> ? 3 : 0.1;
      lines.push_back(static_cast<T>(centred * (style == 0 ? 1 : step)));
    } else if (style == 2 || (style == 3 && line % 2 == 0)) {
      lines.push_back(low);
      low = next(low, 1);
    } else if (style == 3) {
      lines.push_back(high);
      high = next(high, -1);
    } else if constexpr (std::is_integral_v<T>) {
      lines.push_back(
          static_cast<T>(limits::max() / static_cast<T>(count) * static_cast<T>(centred)));
    } else {
      lines.push_back(static_cast<T>(centred) * limits::denorm_min());
    }
  }
  std::ranges::sort(lines);
  return lines;
}

/// Objects and windows on one grid, made for one engine and coordinate type.
class grid_scenes {
 public:
  grid_scenes(const kind& engine, type coordinates, dice& roll, bool whole_steps = false)
      : engine_(engine), roll_(roll), size_(roll.among({4, 7, 12, 12, 24, 60})) {
    for (auto& lines : lines_) {
      if (whole_steps) {
        for (int line = 0; line < size_; ++line) lines.push_back(line);
      } else if (&lines != lines_.data() && !roll.one_in(4)) {
        lines = lines_[0];
      } else {
        lines = with_type(coordinates, [&]<class T>(T) { return grid_lines<T>(size_, roll); });
      }
    }
    focus_ = random_cells(size_ / 2, roll.one_in(2));
  }

  /// Small and large objects and repeats, with decoys: strips beside the focus that take the
  /// extreme witnesses away from it.
  scene objects(std::size_t count) {
    scene made;
    const int small = roll_.among({0, 1, 2, size_ / 3, size_});
    const auto large_every = roll_.among<std::size_t>({2, 8, 40});
    const auto decoy_every = roll_.among<std::size_t>({2, 5, 1000});
    const bool cubes = engine_.shape == family::fat_boxes && !roll_.one_in(4);
    while (made.size() < count) {
      if (!made.empty() && roll_.one_in(12)) {
        made.push_back(made[roll_.below(made.size())]);
        continue;
      }
      cells next = roll_.one_in(decoy_every)
                       ? decoy(cubes)
                       : random_cells(roll_.one_in(large_every) ? size_ : small, cubes);
      if (engine_.segments()) {
        const std::size_t flat = roll_.below(2);
        next.hi[flat] = next.lo[flat];
      }
      made.push_back(placed(next));
    }
    return made;
  }

  /// The focus first; then any. Bounds lie on the lines, between them, or at infinity.
  window next_window() {
    const cells chosen = windows_++ < 2
                             ? focus_
                             : random_cells(roll_.among({0, 2, size_ / 2, size_}), roll_.one_in(2));
    window made{placed(chosen),
                roll_.among({type::float64, type::float64, type::int64, type::uint64})};
    for (std::size_t axis = 0; axis < engine_.dimension(); ++axis) {
      const number lo = bound(axis, chosen.lo[axis], -1, made.coordinates);
      const number hi = bound(axis, chosen.hi[axis], 1, made.coordinates);
      made.bounds.lo[axis] = std::min(lo, hi);
      made.bounds.hi[axis] = std::max(lo, hi);
    }
    return made;
  }

 private:
  using cells = oracle::box<int>;

  cells random_cells(int longest, bool cube) {
    cells made{};
    longest = std::min(longest, size_ - 1);
    const int side = roll_.between(0, longest);
    for (std::size_t axis = 0; axis < engine_.dimension(); ++axis) {
      const int length = cube ? side : roll_.between(0, longest);
      made.lo[axis] = roll_.between(0, size_ - 1 - length);
      made.hi[axis] = made.lo[axis] + length;
    }
    return made;
  }

  cells decoy(bool cube) {
    cells strip = random_cells(size_, cube);
    const std::size_t across = roll_.below(engine_.dimension());
    for (std::size_t axis = 0; !cube && axis < engine_.dimension(); ++axis) {
      strip.lo[axis] = 0;
      strip.hi[axis] = size_ - 1;
    }
    const int thickness = cube ? strip.hi[across] - strip.lo[across] : roll_.between(0, 1);
    const int gap = roll_.between(1, 2);
    const int start =
        roll_.one_in(2) ? focus_.hi[across] + gap : focus_.lo[across] - gap - thickness;
    strip.lo[across] = std::clamp(start, 0, size_ - 1);
    strip.hi[across] = std::clamp(start + thickness, 0, size_ - 1);
    return strip;
  }

  number line(std::size_t axis, int index) const {
    return lines_[axis][static_cast<std::size_t>(std::clamp(index, 0, size_ - 1))];
  }

  box placed(const cells& where) const {
    box made{};
    for (std::size_t axis = 0; axis < engine_.dimension(); ++axis) {
      made.lo[axis] = line(axis, where.lo[axis]);
      made.hi[axis] = line(axis, where.hi[axis]);
    }
    return made;
  }

  /// A value of the window's type at or near a line.
  number bound(std::size_t axis, int index, int outward, type coordinates) {
    number value = line(axis, index);
    if (roll_.one_in(3)) value = (value + line(axis, index + roll_.among({-1, 1}))) / 2;
    if (roll_.one_in(30)) value = outward * infinity;
    return with_type(coordinates, [&]<class T>(T) -> number {
      using limits = std::numeric_limits<T>;
      if (limits::has_infinity && std::isinf(value)) return value;
      return static_cast<T>(std::clamp<number>(value, limits::lowest(), limits::max()));
    });
  }

  const kind& engine_;
  dice& roll_;
  int size_;
  std::array<std::vector<number>, 3> lines_;
  cells focus_{};
  int windows_ = 0;
};

/// `count` objects with about `partners` partners each, spread evenly over a cube of side 1000.
inline scene even_scene(const kind& engine, std::size_t count, double partners, dice& roll) {
  const auto axes = static_cast<double>(engine.dimension());
  const double side =
      (engine.segments() ? 1400 : 500) * std::pow(partners / static_cast<double>(count), 1 / axes);
  scene made(count, box{});
  for (box& object : made) {
    const std::size_t flat = engine.segments() ? roll.below(2) : 3;
    for (std::size_t axis = 0; axis < engine.dimension(); ++axis) {
      const double lo = roll.between(0, 1000000) / 1000.0;
      object.lo[axis] = lo;
      object.hi[axis] = axis == flat ? lo : lo + side * roll.between(70, 130) / 100;
    }
  }
  return made;
}

}  // namespace engines
