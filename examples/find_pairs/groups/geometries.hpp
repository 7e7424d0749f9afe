#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <variant>
#include <vector>

#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/multi_linestring.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <pairscope/geometry/ball.hpp>
#include <pairscope/geometry/capsule.hpp>
#include <pairscope/geometry/disk.hpp>
#include <pairscope/geometry/triangle.hpp>

#include "find_pairs/search/pieces.hpp"

// A scene's objects, in types that the library reads.

namespace find_pairs {

template <number_type T, std::size_t D>
using point = boost::geometry::model::point<T, D, boost::geometry::cs::cartesian>;
template <number_type T, std::size_t D>
using box = boost::geometry::model::box<point<T, D>>;
template <number_type T>
using multi_polygon =
    boost::geometry::model::multi_polygon<boost::geometry::model::polygon<point<T, 2>>>;

template <number_type T>
using multi_line =
    boost::geometry::model::multi_linestring<boost::geometry::model::linestring<point<T, 2>>>;
template <number_type T>
using plane_shape =
    std::variant<pairscope::capsule<point<T, 2>>, box<T, 2>, multi_line<T>, multi_polygon<T>>;
template <number_type T>
using solid_shape = std::variant<pairscope::ball<point<T, 3>>, box<T, 3>,
                                 pairscope::triangle<point<T, 3>>, pairscope::capsule<point<T, 3>>>;

/// The point that the numbers begin with.
template <number_type T, std::size_t D>
point<T, D> make_point(std::span<const number> numbers) {
  if constexpr (D == 2) {
    return {as<T>(numbers[0]), as<T>(numbers[1])};
  } else {
    return {as<T>(numbers[0]), as<T>(numbers[1]), as<T>(numbers[2])};
  }
}

template <number_type T, std::size_t D>
box<T, D> make_box(std::span<const number> numbers) {
  return {make_point<T, D>(numbers), make_point<T, D>(numbers.subspan(D))};
}

/// From one or two points, and perhaps a radius.
template <number_type T, std::size_t D>
pairscope::capsule<point<T, D>> make_capsule(object_kind kind, std::span<const number> numbers) {
  const bool has_radius = facts_of(kind).has_radius;
  return {make_point<T, D>(numbers), make_point<T, D>(numbers.last(has_radius ? D + 1 : D)),
          has_radius ? as<T>(numbers.back()) : T{0}};
}

template <number_type T>
void append_vertices(std::vector<point<T, 2>>& vertices, std::span<const number> numbers) {
  vertices.reserve(numbers.size() / 2);
  for (; !numbers.empty(); numbers = numbers.subspan(2))
    vertices.push_back(make_point<T, 2>(numbers));
}

/// With `with_lines`, a line becomes a ring that runs there and back, which as drawn covers the
/// same points.
template <number_type T>
multi_polygon<T> make_polygon(const scene& objects, std::span<const chain> chains,
                              bool with_lines) {
  multi_polygon<T> parts;
  for (const chain& run : chains) {
    if (run.role == chain_role::line && !with_lines) continue;
    auto& vertices = run.role == chain_role::hole ? parts.back().inners().emplace_back()
                                                  : parts.emplace_back().outer();
    append_vertices<T>(vertices, objects.numbers_of(run));
    for (std::size_t at = vertices.size() - 1; run.role == chain_role::line && at-- > 0;) {
      vertices.push_back(point<T, 2>(vertices[at]));
    }
  }
  return parts;
}

template <number_type T>
multi_line<T> make_lines(const scene& objects, std::span<const chain> chains) {
  multi_line<T> lines;
  for (const chain& run : chains) {
    if (run.role != chain_role::line) continue;
    append_vertices<T>(lines.emplace_back(), objects.numbers_of(run));
  }
  return lines;
}

// Each of these makes one type of shape, from a piece of any kind that the type can hold.

struct as_segments {
  static constexpr std::size_t dimension = 2;

  template <number_type T>
  static boost::geometry::model::segment<point<T, 2>> make(const scene& objects, piece part) {
    const auto numbers = objects.numbers_of(part.id);
    return {make_point<T, 2>(numbers), make_point<T, 2>(numbers.subspan(2))};
  }
};

/// Boxes, or horizontal and vertical segments, whichever way they point.
template <std::size_t D>
struct as_boxes {
  static constexpr std::size_t dimension = D;

  template <number_type T>
  static box<T, D> make(const scene& objects, piece part) {
    box<T, D> made = make_box<T, D>(objects.numbers_of(part.id));
    if constexpr (D == 2) {
      if (objects.kind == object_kind::segments) {
        const auto [left, right] =
            std::minmax({made.min_corner().template get<0>(), made.max_corner().template get<0>()});
        const auto [low, high] =
            std::minmax({made.min_corner().template get<1>(), made.max_corner().template get<1>()});
        made = {{left, low}, {right, high}};
      }
    }
    return made;
  }
};

/// Disks or balls, and points.
template <std::size_t D>
struct as_round {
  static constexpr std::size_t dimension = D;

  template <number_type T>
  using shape =
      std::conditional_t<D == 2, pairscope::disk<point<T, 2>>, pairscope::ball<point<T, 3>>>;

  template <number_type T>
  static shape<T> make(const scene& objects, piece part) {
    const auto numbers = objects.numbers_of(part.id);
    return {make_point<T, D>(numbers), numbers.size() > D ? as<T>(numbers[D]) : T{0}};
  }
};

struct as_plane_shapes {
  static constexpr std::size_t dimension = 2;

  template <number_type T>
  static plane_shape<T> make(const scene& objects, piece part) {
    const auto numbers = objects.numbers_of(part.id);
    if (objects.kind == object_kind::rectangles) return make_box<T, 2>(numbers);
    if (objects.kind != object_kind::geometries) return make_capsule<T, 2>(objects.kind, numbers);
    const auto chains = objects.chains_of(part.id);
    if (part.role == piece_role::lines || !has_areas(chains)) return make_lines<T>(objects, chains);
    return make_polygon<T>(objects, chains, part.role == piece_role::whole);
  }
};

struct as_solids {
  static constexpr std::size_t dimension = 3;

  template <number_type T>
  static solid_shape<T> make(const scene& objects, piece part) {
    const auto numbers = objects.numbers_of(part.id).subspan(9 * part.triangle());
    if (is_centred(objects.kind)) return as_round<3>::make<T>(objects, part);
    if (objects.kind == object_kind::capsules3d) return make_capsule<T, 3>(objects.kind, numbers);
    if (objects.kind == object_kind::boxes) return make_box<T, 3>(numbers);
    return pairscope::triangle<point<T, 3>>{make_point<T, 3>(numbers),
                                            make_point<T, 3>(numbers.subspan(3)),
                                            make_point<T, 3>(numbers.subspan(6))};
  }
};

template <class Maker>
concept shape_maker = requires(const scene& objects, piece part) {
  Maker::dimension;
  Maker::template make<double>(objects, part);
};

}  // namespace find_pairs
