#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <variant>
#include <vector>

#include "scenes/cliffs.hpp"

// The scenes of the hunt. A scene is a few families of objects, each a rule for any number of them,
// so what is found small can be tried large.

namespace hunt {

using hard_cases::cuboid;
using hard_cases::rectangle;

inline constexpr std::size_t family_count = 3;

/// A family's place and size on each axis, and how each drifts from its first object to its last.
enum gene : std::size_t {
  position = 0,
  drift = 3,
  size = 6,
  growth = 9,
  scatter = 12,
  slant,
  in_rows,
  form,   ///< Which shape of a variant.
  group,  ///< Above 0, the family is one group. Below, each object is a group on the family's
          ///< layer.
  gene_count
};

using family = std::array<double, gene_count>;

struct genome {
  std::array<family, family_count + 1> rules{};  ///< The last is the window.
  bool touching = true;
  bool two_sets = false;
};

inline genome mutated(genome scene, std::mt19937_64& random) {
  constexpr std::array values{0.0, 0.0, 0.0, 1.0, 1.0, -1.0, 0.5, -0.5, 0.25, 2.0, 0.01, -0.01};
  for (auto changes = 1 + random() % 4; changes-- > 0;) {
    scene.rules[random() % scene.rules.size()][random() % gene_count] =
        values[random() % values.size()];
  }
  // Families that share a rule lie in each other's way.
  if (random() % 16 == 0)
    scene.rules[random() % family_count] = scene.rules[random() % family_count];
  scene.touching ^= random() % 16 == 0;
  scene.two_sets ^= random() % 16 == 0;
  return scene;
}

/// A size of 0 stands for a third of the spacing.
inline std::vector<cuboid> boxes_of(const family& rule, std::size_t count) {
  const auto total = static_cast<double>(count);
  const double row = rule[in_rows] > 0 ? std::floor(std::sqrt(total)) : total;
  return hard_cases::many(count, [&](double at, const auto& fraction) {
    std::array<double, 3> lo{};
    std::array<double, 3> hi{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double along = axis == 0 ? std::fmod(at, row) / row
                                     : (row < total ? std::floor(at / row) / row : at / total);
      lo[axis] =
          rule[position + axis] + rule[drift + axis] * along + rule[scatter] * fraction() / 8;
      hi[axis] =
          lo[axis] + std::max(std::abs(rule[size + axis] + rule[growth + axis] * along), 0.3 / row);
    }
    return cuboid{{lo[0], lo[1], lo[2]}, {hi[0], hi[1], hi[2]}};
  });
}

inline cuboid window_of(const genome& scene) {
  const family& rule = scene.rules.back();
  const auto end = [&](std::size_t axis) {
    return rule[position + axis] + std::abs(rule[size + axis]);
  };
  return {{rule[position], rule[position + 1], rule[position + 2]}, {end(0), end(1), end(2)}};
}

template <pairscope::coordinate T>
using figure = std::variant<compiled::ring_of<T>, compiled::disk_of<T>,
                            pairscope::capsule<compiled::point_of<T>>,
                            boost::geometry::model::linestring<compiled::point_of<T>>>;
using solid = std::variant<hard_cases::face, compiled::ball_of<double>,
                           pairscope::capsule<hard_cases::place>>;

/// Integers are millionths, far from the origin.
template <pairscope::coordinate T>
T number(double value, std::int64_t origin = std::int64_t{1} << 60) {
  if constexpr (std::integral<T>) return origin + std::llround(value * 1e6);
  return static_cast<T>(value);
}

template <std::copyable Object>
struct maker;

template <>
struct maker<cuboid> {
  using window = cuboid;
  static cuboid from(const cuboid& box, const family& /*rule*/) { return box; }
};

template <pairscope::coordinate T>
struct maker<compiled::rectangle_of<T>> {
  using window = compiled::rectangle_of<T>;
  static window from(const cuboid& box, const family& /*rule*/) {
    const auto [lo, hi] = pairscope::detail::corners_of<3>(box);
    return {{number<T>(lo[0]), number<T>(lo[1])}, {number<T>(hi[0]), number<T>(hi[1])}};
  }
};

template <>
struct maker<hard_cases::disk> {
  using window = rectangle;
  static hard_cases::disk from(const cuboid& box, const family& /*rule*/) {
    const auto [lo, hi] = pairscope::detail::corners_of<3>(box);
    return {{lo[0], lo[1]}, hi[0] - lo[0]};
  }
};

inline std::size_t form_of(const family& rule) {
  return static_cast<std::size_t>(std::abs(4 * rule[form])) % 5;
}

template <pairscope::coordinate T>
struct maker<figure<T>> {
  using window = compiled::rectangle_of<T>;
  static figure<T> from(const cuboid& box, const family& rule) {
    using point = compiled::point_of<T>;
    const auto [lo, hi] = pairscope::detail::corners_of<3>(box);
    const double shift = rule[slant] * (hi[1] - lo[1]);
    const auto at = [](double x, double y) { return point(number<T>(x), number<T>(y)); };
    compiled::ring_of<T> ring{at(lo[0], lo[1]), at(hi[0], lo[1]), at(hi[0] + shift, hi[1]),
                              at(lo[0] + shift, hi[1])};
    const T width = number<T>(hi[0] - lo[0], 0);
    if (form_of(rule) == 0) return ring;
    if (form_of(rule) == 1) return pairscope::disk<point>{ring[0], width};
    if (form_of(rule) == 2) return pairscope::capsule<point>{ring[0], ring[3], width / 2};
    return boost::geometry::model::linestring<point>{ring[0], ring[1], ring[2], ring[3], ring[0]};
  }
};

template <>
struct maker<solid> {
  using window = cuboid;
  static solid from(const cuboid& box, const family& rule) {
    using hard_cases::place;
    const auto [lo, hi] = pairscope::detail::corners_of<3>(box);
    const place foot(lo[0], lo[1], lo[2]);
    const place top(lo[0] + rule[slant] * (hi[2] - lo[2]), hi[1], hi[2]);
    if (form_of(rule) == 1) return compiled::ball_of<double>{foot, hi[0] - lo[0]};
    if (form_of(rule) == 2) return pairscope::capsule<place>{foot, top, (hi[0] - lo[0]) / 2};
    return hard_cases::face{foot, {hi[0], lo[1], lo[2]}, top};
  }
};

/// The objects of a genome. With two sets, the first family is the second set, and comes last.
template <std::copyable Object>
struct scene {
  scene(const genome& genes, std::size_t count)
      : window(maker<typename maker<Object>::window>::from(window_of(genes), {})) {
    bool has_tags = false;
    for (std::size_t which = family_count; which-- > 0;) {
      const family& rule = genes.rules[which];
      if (which == 0) second_start = genes.two_sets ? objects.size() : 0;
      for (const cuboid& box : boxes_of(rule, count / family_count + which)) {
        objects.push_back(maker<Object>::from(box, rule));
        pairscope::object_tag& tag = tags.emplace_back();
        if (rule[group] > 0) tag.group = which;
        if (rule[group] < 0) tag = {family_count + objects.size(), 1U << which};
      }
      has_tags |= rule[group] != 0;
    }
    if (!has_tags) tags.clear();
    settings = {.touching = genes.touching, .tags = tags, .strict_polygons = false};
  }
  scene(const scene&) = delete;

  template <std::movable Source>
  [[nodiscard]] Source make() const {
    const std::span all(objects);
    return second_start == 0 ? Source(all, settings)
                             : Source(all.first(second_start), all.subspan(second_start), settings);
  }

  std::vector<Object> objects;
  std::vector<pairscope::object_tag> tags;
  std::size_t second_start = 0;
  typename maker<Object>::window window;
  pairscope::options settings;
};

}  // namespace hunt
