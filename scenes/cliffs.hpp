#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include <boost/geometry/geometries/linestring.hpp>

#include "scenes/hard_cases.hpp"

// Ordinary things whose bounds say little about them: pipes, buses, contours, and small shapes far
// from the origin. They are hard cases for the default policy.

namespace hard_cases {

using face = compiled::triangle_of<double>;
using place = compiled::point_of<double, 3>;
using track = pairscope::capsule<compiled::point_of<double>>;
using contour = boost::geometry::model::linestring<compiled::point_of<double>>;

/// A point in a frame whose third axis is (1, 2, 2) / 3.
inline place tilted(double x, double y, double along) {
  return {(2 * x + 2 * y + along) / 3, (x - 2 * y + 2 * along) / 3, (y - 2 * x + 2 * along) / 3};
}

inline place on_circle(double step, std::size_t steps, double along) {
  const auto whole = static_cast<double>(steps);
  const double angle = 2 * std::numbers::pi * std::fmod(step, whole) / whole;
  return tilted(std::cos(angle), std::sin(angle), along);
}

inline cuboid cube_around(const place& middle, double side) {
  const auto [x, y, z] = std::array{middle.get<0>(), middle.get<1>(), middle.get<2>()};
  return {{x - side / 2, y - side / 2, z - side / 2}, {x + side / 2, y + side / 2, z + side / 2}};
}

/// The wall of a tilted cylinder of radius 1 and length 10.
inline std::vector<face> pipe(std::size_t count) {
  return many(count, [&](double at, const auto&) {
    const double step = std::floor(at / 2);
    const double end = 10 * (at - 2 * step);
    return face{on_circle(step, count / 2, 0), on_circle(step + 1, count / 2, 10),
                on_circle(end == 0 ? step + 1 : step, count / 2, end)};
  });
}

inline std::vector<face> fan_in_space(std::size_t count) {
  return many(count, [&](double at, const auto&) {
    return face{{0, 0, 0}, on_circle(at, 8 * count, 1), on_circle(at + 1, 8 * count, 1)};
  });
}

/// Parallel sheets, as the layers of a roof are.
inline std::vector<face> sheets(std::size_t count) {
  return many(count, [&](double at, const auto& fraction) {
    const double height = at / static_cast<double>(count);
    return face{tilted(fraction(), 0, height), tilted(9, fraction(), height), tilted(0, 9, height)};
  });
}

/// Triangles that fan out from a hinge just beside them, as the pages of a book that is nearly
/// shut.
inline std::vector<face> pages(std::size_t count) {
  return many(count, [&](double at, const auto&) {
    const double rise = 1e-3 * at / static_cast<double>(count);
    return face{tilted(0, 0.01, 0.01 * rise), tilted(1, 0.01, 0.01 * rise), tilted(0, 1, rise)};
  });
}

/// Tracks at 45 degrees, or with a `slope` of -1 across those.
inline std::vector<track> bus(std::size_t count, double slope = 1) {
  const double length = 4 * static_cast<double>(count);
  return many(count, [&](double at, const auto& fraction) {
    const double from = -length * fraction();
    const double to = length * (1 + fraction());
    return track{{at + from, slope * from}, {at + to, slope * to}, 0.25};
  });
}

/// Two buses of lines, which all cross each other below the height `count`. Above twice that, they
/// are apart, but their bounds still meet.
inline std::vector<contour> parting_buses(std::size_t count) {
  const auto size = static_cast<double>(count);
  return many(count, [&](double at, const auto&) {
    const double start = std::fmod(at, 2) == 0 ? at : at + 4 * size;
    const double run = std::fmod(at, 2) == 0 ? 800 * size : 80 * size;
    return contour{{start, 0}, {start + run, 100 * size}};
  });
}

inline std::vector<contour> contours(std::size_t count) {
  return many(count, [&](double at, const auto&) {
    contour line;
    for (int vertex = 0; vertex <= 64; ++vertex) {
      const double angle = std::numbers::pi * (vertex % 64) / 32;
      line.emplace_back((at + 1) * std::cos(angle), (at + 1) * std::sin(angle));
    }
    return line;
  });
}

/// Short capsules of whole numbers, with about one pair each.
inline auto short_tracks(std::size_t count, std::int64_t origin) {
  const double side = 12 * std::sqrt(static_cast<double>(count));
  return many(count, [&](double, const auto& fraction) {
    const auto next = [&](double most) { return static_cast<std::int64_t>(most * fraction()); };
    const std::array from{origin + next(side), origin + next(side)};
    return pairscope::capsule<compiled::point_of<std::int64_t>>{
        {from[0], from[1]}, {from[0] + next(20) - 10, from[1] + next(20) - 10}, 2};
  });
}

inline std::vector<hard_case> cliff_cases() {
  using pairscope::shape_index;
  constexpr double linear = 20;  // with a logarithm
  const options open{.touching = false};
  const auto on_pipe = [](const options& settings, double x) {
    return [=](std::size_t n) {
      return asking<shape_index, packed>(pipe(n), question::pairs,
                                         cube_around(tilted(x, 0, 5), 0.05), settings);
    };
  };
  const options uncached{.touching = false, .cache_bytes_per_object = 0};
  const rectangle origin{{-3, -3}, {3, 3}};
  const auto far_tracks = [](std::int64_t from) {
    return [=](std::size_t n) {
      return asking<shape_index, packed>(
          short_tracks(n, from), question::pairs,
          compiled::rectangle_of<std::int64_t>{{from + 200, from + 200}, {from + 240, from + 240}});
    };
  };
  return {
      {"a pipe, on its wall", on_pipe(open, 1)},
      {"a pipe, on its axis", on_pipe(open, 0)},
      {"a pipe with touching, on its axis", on_pipe({}, 0), linear, 0, false},
      {"a pipe with no cache, on its wall", on_pipe(uncached, 1), linear, 0, false},
      {"a fan in space, half way out",
       [=](std::size_t n) {
         return asking<shape_index, packed>(fan_in_space(n), question::pairs,
                                            cube_around(tilted(0.46, 0.19, 0.5), 0.02), open);
       },
       linear, 0, false},
      {"a pile of balls, in the corner of their bounds",
       [](std::size_t n) {
         const auto balls = many(n, [](double, const auto& fraction) {
           return compiled::ball_of<double>{{fraction(), fraction(), fraction()}, 20 + fraction()};
         });
         return asking<shape_index, packed>(balls, question::pairs, cube_around({18, 18, 18}, 1));
       },
       linear, 0, false},
      {"short tracks at the origin", far_tracks(0)},
      {"short tracks at 2^60", far_tracks(std::int64_t{1} << 60)},
      {"contours",
       [=](std::size_t n) {
         return asking<shape_index, packed>(contours(n), question::pairs, origin);
       }},
      {"a bus",
       [=](std::size_t n) { return asking<shape_index, packed>(bus(n), question::pairs, origin); }},
      {"two buses, beyond their crossing",
       [](std::size_t n) {
         const auto size = static_cast<double>(n);
         return asking<shape_index, packed>(parting_buses(2 * n), question::pairs,
                                            rectangle{{0, 4 * size}, {1e4 * size, 1e3 * size}});
       },
       linear, 0, false},
      {"a flat window through small cubes under a pile",
       [](std::size_t n) {
         return asking<pairscope::fat_box_index, packed>(cubes_under_pile(n), question::pairs,
                                                         cuboid{{-5, -5, 0.25}, {1e6, 1e6, 0.25}});
       },
       linear}};
}

}  // namespace hard_cases
