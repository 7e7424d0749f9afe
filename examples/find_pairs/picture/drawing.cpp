#include "find_pairs/picture/drawing.hpp"

#include <span>

namespace find_pairs {

drawing::drawing(const figure& shape, const view& seen) : radius(seen.pixels(shape.reach())) {
  const scene& objects = shape.objects;
  const auto path_of = [&](std::span<const number> numbers) {
    path points;
    for (; !numbers.empty(); numbers = numbers.subspan(dimension_of(objects.kind))) {
      points.push_back(
          seen.place(to_real(numbers[0]) + shape.shift[0], to_real(numbers[1]) + shape.shift[1]));
    }
    return points;
  };
  if (objects.kind == object_kind::geometries) {
    for (const chain& run : objects.chains_of(shape.id)) {
      if (run.role != chain_role::line && run.role != chain_role::hole) polygons.emplace_back();
      (run.role == chain_role::line ? lines : polygons.back())
          .push_back(path_of(objects.numbers_of(run)));
    }
    return;
  }
  const path points = path_of(shape.coordinates());
  if (objects.kind == object_kind::rectangles || objects.kind == object_kind::boxes) {
    polygons = {{{points[0], {points[1].x, points[0].y}, points[1], {points[0].x, points[1].y}}}};
  } else if (objects.kind == object_kind::triangles) {
    for (std::size_t at = 0; at < points.size(); at += 3)
      polygons.push_back({{points[at], points[at + 1], points[at + 2]}});
  } else {
    lines = {points};
  }
}

}  // namespace find_pairs
