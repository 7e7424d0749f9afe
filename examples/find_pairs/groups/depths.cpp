// How deeply two objects overlap. This needs no engine.

#include <concepts>
#include <variant>

#include <pairscope/depth.hpp>

#include "find_pairs/groups/images.hpp"
#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {
namespace {

/// For any kind of the plane but geometries.
template <number_type T>
std::variant<pairscope::capsule<point<T, 2>>, box<T, 2>> make_convex(const scene& objects,
                                                                     piece part) {
  const auto numbers = objects.numbers_of(part.id);
  if (objects.kind == object_kind::rectangles) return make_box<T, 2>(numbers);
  return make_capsule<T, 2>(objects.kind, numbers);
}

/// Returns what `ask` says of the shapes of two pieces.
template <std::invocable<solid_shape<double>, solid_shape<double>> Ask>
std::invoke_result_t<Ask, solid_shape<double>, solid_shape<double>> ask_of_shapes(
    const question& asked, coordinate_type type, piece first, piece second, const Ask& ask) {
  if (!asked.cell.empty()) {
    const auto [own, image] = nearest_images(asked, type, first, second);
    return ask(own, image);
  }
  return with_type(type, [&]<number_type T>(T /*zero*/) {
    if (asked.dimension() == 2)
      return ask(make_convex<T>(asked.first, first), make_convex<T>(asked.second(), second));
    return ask(as_solids::make<T>(asked.first, first), as_solids::make<T>(asked.second(), second));
  });
}

bool is_deep(const question& asked, coordinate_type type, piece first, piece second) {
  const double limit = asked.min_depth.value_or(literal()).value.nearest;
  return ask_of_shapes(asked, type, first, second, [limit](const auto& own, const auto& other) {
    return pairscope::deeper_than(own, other, limit);
  });
}

double depth_of(const question& asked, coordinate_type type, piece first, piece second) {
  return ask_of_shapes(asked, type, first, second, [](const auto& own, const auto& other) {
    return pairscope::depth(own, other);
  });
}

}  // namespace

constexpr engine_group depths_group{.is_deep = is_deep, .depth = depth_of};

}  // namespace find_pairs
