#pragma once

#include <concepts>
#include <cstddef>
#include <limits>
#include <memory>
#include <ranges>
#include <span>
#include <variant>

#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>

#include "engines/aligned.hpp"
#include "find_pairs/search/coordinate_type.hpp"
#include "find_pairs/search/pair_search.hpp"

// Puts any engine behind `pair_search`.

namespace find_pairs {

template <number_type T, std::size_t D>
using point = boost::geometry::model::point<T, D, boost::geometry::cs::cartesian>;

template <number_type T, std::size_t D>
using box = boost::geometry::model::box<point<T, D>>;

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

/// Names an engine, and makes its objects from a scene's numbers.
template <class Recipe>
concept engine_recipe = requires(const scene& objects, std::size_t id) {
  { Recipe::name } -> std::convertible_to<std::string_view>;
  { Recipe::dimension } -> std::convertible_to<std::size_t>;
  typename Recipe::template index<double>;
  Recipe::template object<double>(objects, id);
};

/// The part of a recipe that the three box engines share.
template <std::size_t D>
struct box_objects {
  static constexpr std::size_t dimension = D;

  template <number_type T>
  static box<T, D> object(const scene& objects, std::size_t id) {
    return make_box<T, D>(objects.numbers_of(id));
  }
};

template <engine_recipe Recipe, number_type T>
class indexed final : public pair_search {
 public:
  indexed(const question& asked, const pairscope::options& settings)
      : index_(asked.against ? index(objects_of(asked.first), objects_of(*asked.against), settings)
                             : index(objects_of(asked.first), settings)),
        window_(window_of(asked)) {}

  [[nodiscard]] std::string_view engine() const override { return Recipe::name; }
  [[nodiscard]] std::size_t memory_usage() const override { return index_.memory_usage(); }

  [[nodiscard]] std::uint64_t count() const override {
    return std::visit([&](const auto& window) { return index_.count(window); }, window_);
  }

  [[nodiscard]] pairscope::query_work explain() const override {
    return std::visit([&](const auto& window) { return index_.explain(window); }, window_);
  }

  void for_each_pair(const std::function<bool(pairscope::id_pair)>& visit) const override {
    const auto visit_ids = [&](std::uint32_t first, std::uint32_t second) {
      return visit({first, second});
    };
    std::visit([&](const auto& window) { index_.for_each_pair(window, visit_ids); }, window_);
  }

 private:
  static constexpr std::size_t dimension = Recipe::dimension;
  using index = typename Recipe::template index<T>;
  using any_window = std::variant<box<double, dimension>, box<T, dimension>>;

  static auto objects_of(const scene& objects) {
    return std::views::iota(std::size_t{0}, objects.size()) |
           std::views::transform(
               [&objects](std::size_t id) { return Recipe::template object<T>(objects, id); });
  }

  static any_window window_of(const question& asked) {
    std::vector<number> corners = asked.window;
    if constexpr (std::integral<T>) {
      if (!window_fits_double(asked)) {
        for (number& bound : corners) bound = clamped<T>(bound);
        return any_window(std::in_place_index<1>, make_box<T, dimension>(corners));
      }
    }
    if (corners.empty()) {
      corners.resize(dimension, {-std::numeric_limits<double>::infinity()});
      corners.resize(2 * dimension, {std::numeric_limits<double>::infinity()});
    }
    return any_window(std::in_place_index<0>, make_box<double, dimension>(corners));
  }

  index index_;
  any_window window_;
};

template <engine_recipe Recipe>
std::unique_ptr<pair_search> index_with(const question& asked, const pairscope::options& settings) {
  switch (exact_type(asked)) {
    case coordinate_type::real:
      return std::make_unique<indexed<Recipe, double>>(asked, settings);
    case coordinate_type::signed_integer:
      return std::make_unique<indexed<Recipe, std::int64_t>>(asked, settings);
    default:
      return std::make_unique<indexed<Recipe, std::uint64_t>>(asked, settings);
  }
}

}  // namespace find_pairs
