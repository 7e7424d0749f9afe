#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numbers>
#include <optional>
#include <random>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engines/shapes.hpp"
#include "scenes/near_miss_scenes.hpp"
#include "scenes/shape_scenes.hpp"

// Scenes on which a simpler design costs far more than the answer, each with its question. The
// tests count the work at two sizes, and the benchmark times it.

namespace hard_cases {

using pairscope::options;
using pairscope::query_work;
using pairscope::policy::packed;
using pairscope::policy::worst_case;
using rectangle = compiled::rectangle_of<double>;
using cuboid = compiled::box_of<double>;
using disk = compiled::disk_of<double>;
using ring = compiled::ring_of<double>;

enum class question { pairs, first_pair, any, count, owned_pairs };

/// An index that tells the work of every kind of query.
template <std::movable Index>
struct probed : Index {
  using Index::Index;

  template <pairscope::detail::adapted Window>
  [[nodiscard]] query_work work_of(question asked, const Window& window) const {
    using pairscope::detail::pair_sink;
    const auto take = [&](std::span<const pairscope::id_pair> /*run*/) {
      return asked != question::first_pair;
    };
    const pair_sink::consumer consume(take);
    pair_sink sink(consume);
    if (asked == question::any) sink = pair_sink(pair_sink::goal::any);
    if (asked == question::count) sink = pair_sink(pair_sink::goal::count);
    const pairscope::detail::real_bounds box(
        pairscope::detail::corners_of<boost::geometry::dimension<Window>::value>(window));
    if (asked == question::owned_pairs) {
      this->backend()->search_owned(box, sink);
    } else {
      this->backend()->search(box, sink);
    }
    return sink.work;
  }
};

/// A built index with its question.
struct instance {
  std::function<query_work()> ask;
  std::size_t memory;
};

/// Makes the objects, and returns what builds their index.
using builder = std::function<instance()>;

struct hard_case {
  std::string name;
  std::function<builder(std::size_t count)> make;
  double most_growth = 3;  ///< Of the query, for ten times the objects.
  std::optional<std::uint64_t> most_pairs = 32;
  bool is_quick = true;  ///< Whether a query with few pairs must take few steps at any size.
};

template <template <class, class> class Engine, class Policy, std::copyable Object,
          std::copyable Window>
  requires pairscope::search_policy<Policy>
builder asking(std::vector<Object> objects, question asked, const Window& window,
               const options& settings = {}, std::vector<Object> second = {}) {
  return [=, objects = std::move(objects), second = std::move(second)] {
    using index_type = probed<Engine<Object, Policy>>;
    const index_type index =
        second.empty() ? index_type(objects, settings) : index_type(objects, second, settings);
    return instance{[=] { return index.work_of(asked, window); }, index.memory_usage()};
  };
}

/// `make(i, fraction)` for each i below `count`, where `fraction()` is random in [0, 1).
template <std::copy_constructible Make>
auto many(std::size_t count, const Make& make) {
  std::mt19937_64 random(count);
  const auto fraction = [&] { return near_miss::fraction(random); };
  std::vector<decltype(make(0.0, fraction))> made;
  made.reserve(count);
  while (made.size() < count) made.push_back(make(static_cast<double>(made.size()), fraction));
  return made;
}

template <std::copyable Object>
std::vector<Object> joined(std::vector<Object> some, const std::vector<Object>& more) {
  some.insert(some.end(), more.begin(), more.end());
  return some;
}

inline ring bar(double left, double bottom, double right, double top) {
  return {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
}

inline std::vector<ring> strips(std::size_t count, double width) {
  const double length = 4 * static_cast<double>(count);
  return many(count, [&](double at, const auto&) {
    return ring{{at, 0}, {at + width, 0}, {at + width + length, length}, {at + length, length}};
  });
}

inline std::vector<ring> nested_corners(std::size_t count) {
  const double far_end = 4 * static_cast<double>(count);
  return many(count, [&](double at, const auto&) {
    const double inner = at + 1.25;
    return ring{{at, at},       {far_end, at},    {far_end, inner},
                {inner, inner}, {inner, far_end}, {at, far_end}};
  });
}

/// Slices that share a corner, and each an edge with the next.
inline std::vector<ring> fan(std::size_t count) {
  const auto height = static_cast<double>(count);
  return many(count, [&](double at, const auto&) {
    return ring{{0, 0}, {height + at + 1, height}, {height + at, height}};
  });
}

inline std::vector<ring> outline_over_squares(std::size_t count) {
  const double radius = 3 * std::sqrt(static_cast<double>(count));
  const auto row = std::floor(radius / 3);
  std::vector<ring> all = many(count, [&](double at, const auto&) {
    const double x = 2 * std::fmod(at, row) - row;
    const double y = 2 * std::floor(at / row) - row;
    return bar(x, y, x + 1, y + 1);
  });
  const auto vertices = many(count, [&](double at, const auto&) {
    const double angle = 2 * std::numbers::pi * at / static_cast<double>(count);
    return compiled::point_of<double>(radius * std::cos(angle), radius * std::sin(angle));
  });
  all.emplace_back(vertices.begin(), vertices.end());
  return all;
}

/// The near misses among triangles, and some trouble that their window does not touch.
template <pairscope::search_policy Policy>
builder near_misses_with(std::size_t count, const std::vector<ring>& trouble) {
  const auto scene = shape_scenes::near_miss_triangles(count);
  std::vector<ring> all = trouble;
  for (const auto& [a, b, c] : scene.shapes)
    all.push_back({{a[0], a[1]}, {b[0], b[1]}, {c[0], c[1]}});
  const auto [left, bottom, right, top] = scene.window;
  return asking<pairscope::shape_index, Policy>(all, question::pairs,
                                                rectangle{{left, bottom}, {right, top}});
}

inline std::vector<ring> lattice(std::size_t count, double x, double y) {
  const auto side = static_cast<double>(count);
  return many(count, [&](double at, const auto&) {
    return std::fmod(at, 2) == 0 ? bar(x, y + at, x + side, y + at + 0.5)
                                 : bar(x + at, y, x + at + 0.5, y + side);
  });
}

template <pairscope::search_policy Policy>
std::vector<hard_case> shape_cases() {
  using pairscope::shape_index;
  const auto around = [](double x, double y) { return rectangle{{x - 1, y - 1}, {x + 1, y + 1}}; };
  const auto disk_pile = [](std::size_t count) {
    return many(count, [](double, const auto& fraction) {
      return disk{{fraction(), fraction()}, 4 + fraction()};
    });
  };
  const auto size = [](std::size_t count) { return static_cast<double>(count); };
  const options open{.touching = false};
  return {
      {"strips at 45 degrees",
       [=](std::size_t n) {
         return asking<shape_index, Policy>(strips(n, 1.25), question::pairs,
                                            around(2.5 * size(n), 2 * size(n)));
       }},
      {"nested L shapes",
       [=](std::size_t n) {
         return asking<shape_index, Policy>(nested_corners(n), question::pairs,
                                            around(size(n) / 2, 2 * size(n)));
       }},
      {"one outline over small squares",
       [=](std::size_t n) {
         return asking<shape_index, Policy>(outline_over_squares(n), question::pairs, around(0, 0));
       }},
      {"near misses, and a lattice far away",
       [=](std::size_t n) {
         return near_misses_with<Policy>(n, lattice(n / 2, 100 * size(n), 0));
       }},
      {"near misses, and a lattice in a pile",
       [=](std::size_t n) { return near_misses_with<Policy>(n, lattice(n / 2, 0, 10)); }},
      {"near misses, and outliers at 1e150",
       [=](std::size_t n) {
         return near_misses_with<Policy>(
             n, {bar(1e150, 0, 2e150, 1e150), bar(1.5e150, 0, 3e150, 1e150)});
       }},
      {"near misses, under a roof of 1e150",
       [=](std::size_t n) { return near_misses_with<Policy>(n, {bar(-1e150, 10, 1e150, 1e150)}); }},
      {"disks that touch the window at one point",
       [=](std::size_t n) {
         const auto disks =
             many(n, [](double at, const auto&) { return disk{{at + 1, 0}, at + 1}; });
         return asking<shape_index, Policy>(disks, question::pairs, rectangle{{-1, -1}, {0, 1}},
                                            open);
       }},
      {"a fan of slices that only touch",
       [=](std::size_t n) {
         return asking<shape_index, Policy>(fan(n), question::pairs, around(0, 0), open);
       }},
      {"two piles of disks that only touch",
       [=](std::size_t n) {
         const auto pile = [&](double side) {
           return many(n / 2, [&](double at, const auto&) {
             return disk{{3 * side * (at + 1), 4 * side * (at + 1)}, 5 * (at + 1)};
           });
         };
         return asking<shape_index, Policy>(pile(1), question::pairs, around(0, 0), open, pile(-1));
       }},
      {"two piles of disks that touch along a line",
       [=](std::size_t n) {
         const auto pile = [&](double side) {
           return many(n / 2, [&](double, const auto& fraction) {
             return disk{{side * 2, fraction()}, 2};
           });
         };
         return asking<shape_index, Policy>(pile(1), question::pairs, around(0, 0), open, pile(-1));
       }},
      {"a pile of disks over small ones of the other set, beside those",
       [=](std::size_t n) {
         const double row = std::floor(std::sqrt(size(n / 2)));
         const auto small = many(n / 2, [&](double at, const auto&) {
           return disk{{1 + std::fmod(at, row) / row, std::floor(at / row) / row}, 0.25 / row};
         });
         return asking<shape_index, Policy>(disk_pile(n / 2), question::pairs, around(-1, 0), {},
                                            small);
       }},
      {"the first pair of a pile of disks",
       [=](std::size_t n) {
         return asking<shape_index, Policy>(disk_pile(n), question::first_pair, around(0, 0));
       },
       3, std::nullopt},
      {"any pair of two piles of disks",
       [=](std::size_t n) {
         return asking<shape_index, Policy>(disk_pile(n / 2), question::any, around(0, 0), {},
                                            disk_pile(n / 2 + 1));
       },
       3, std::nullopt},
      {"the count of a pile of disks",
       [=](std::size_t n) {
         return asking<shape_index, Policy>(disk_pile(n), question::count, around(0, 0));
       },
       15, std::nullopt}};
}

template <std::size_t D>
auto pile(std::size_t count) {
  return many(count, [](double, const auto& fraction) {
    if constexpr (D == 2) {
      return rectangle{{-fraction(), -fraction()}, {9 + fraction(), 9 + fraction()}};
    } else {
      return cuboid{{-fraction(), -fraction(), -fraction()},
                    {9 + fraction(), 9 + fraction(), 9 + fraction()}};
    }
  });
}

inline std::vector<cuboid> cubes_under_pile(std::size_t count) {
  std::vector<cuboid> all;
  for (const auto& [lo, hi] : near_miss::layer_under_pile(count).objects) {
    all.push_back({{lo[0], lo[1], lo[2]}, {hi[0], hi[1], hi[2]}});
  }
  return all;
}

/// Pairs of columns, which meet along a stretch below the height 0 or above 1.
inline std::vector<cuboid> columns(std::size_t count) {
  const auto row = std::floor(std::sqrt(static_cast<double>(count)));
  return many(count, [&](double at, const auto& fraction) {
    const double place = std::floor(at / 2);
    const double x = std::fmod(place, row) + fraction() / 8;
    const double y = std::floor(place / row) + fraction() / 8;
    const double far_end = 2 + fraction();
    const double near_end = fraction();
    if (std::fmod(at, 2) == 0) return cuboid{{x, y, -far_end}, {x + 0.5, y + 0.5, 1 + far_end}};
    if (std::fmod(place, 2) == 0) return cuboid{{x, y, -far_end}, {x + 0.5, y + 0.5, -near_end}};
    return cuboid{{x, y, 1 + near_end}, {x + 0.5, y + 0.5, 1 + far_end}};
  });
}

template <pairscope::search_policy Policy>
std::vector<hard_case> box_cases() {
  using pairscope::box_index;
  using pairscope::fat_box_index;
  using pairscope::rectangle_index;
  constexpr double in_space = 3 * 3.17;
  const auto slice = [](double height) { return cuboid{{-5, -5, height}, {1e6, 1e6, height}}; };
  return {{"the first pair of a pile of rectangles",
           [](std::size_t n) {
             return asking<rectangle_index, Policy>(pile<2>(n), question::first_pair,
                                                    rectangle{{-5, -5}, {5, 5}});
           },
           3, std::nullopt},
          {"the first pair of a pile of cubes",
           [](std::size_t n) {
             return asking<fat_box_index, Policy>(pile<3>(n), question::first_pair,
                                                  cuboid{{1, 1, 1}, {5, 5, 1}});
           },
           3, std::nullopt},
          {"a tile in a pile that owns none of it",
           [](std::size_t n) {
             return asking<rectangle_index, Policy>(pile<2>(n), question::owned_pairs,
                                                    rectangle{{1, 1}, {5, 5}});
           }},
          {"a tile in a pile, where one box starts",
           [](std::size_t n) {
             const auto objects = joined(pile<2>(n), {rectangle{{2, 2}, {3, 3}}});
             return asking<rectangle_index, Policy>(objects, question::owned_pairs,
                                                    rectangle{{1, 1}, {5, 5}});
           },
           12, std::nullopt},
          {"a slice through small cubes under a pile",
           [=](std::size_t n) {
             return asking<fat_box_index, Policy>(cubes_under_pile(n), question::pairs, slice(0.2));
           },
           in_space},
          {"thin boxes among fat ones",
           [=](std::size_t n) {
             return asking<fat_box_index, Policy>(columns(n), question::pairs,
                                                  cuboid{{-5, -5, 0.25}, {1e6, 1e6, 0.75}});
           },
           in_space},
          {"a slice through tall columns",
           [=](std::size_t n) {
             return asking<box_index, Policy>(columns(n), question::pairs, slice(0.5));
           },
           in_space}};
}

template <pairscope::search_policy Policy>
std::vector<hard_case> all() {
  return joined(shape_cases<Policy>(), box_cases<Policy>());
}

}  // namespace hard_cases
