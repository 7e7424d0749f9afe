#include "engines/shapes.hpp"

#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/polygon.hpp>

#include "find_pairs/search/indexed.hpp"

// `shape_index`, on a scene's numbers.

namespace find_pairs {
namespace {

template <number_type T>
using disk = pairscope::disk<point<T, 2>>;

struct disks_recipe {
  static constexpr std::string_view name = "shape_index";
  static constexpr std::size_t dimension = 2;

  template <number_type T>
  using index = pairscope::shape_index<disk<T>>;

  template <number_type T>
  static disk<T> object(const scene& objects, std::size_t id) {
    const auto numbers = objects.numbers_of(id);
    return {make_point<T, 2>(numbers), as<T>(numbers[2])};
  }
};

template <number_type T>
using multi_polygon =
    boost::geometry::model::multi_polygon<boost::geometry::model::polygon<point<T, 2>>>;

struct polygons_recipe {
  static constexpr std::string_view name = "shape_index";
  static constexpr std::size_t dimension = 2;

  template <number_type T>
  using index = pairscope::shape_index<multi_polygon<T>>;

  template <number_type T>
  static multi_polygon<T> object(const scene& objects, std::size_t id) {
    multi_polygon<T> parts;
    for (const ring& outline : objects.rings_of(id)) {
      auto& vertices =
          outline.is_hole ? parts.back().inners().emplace_back() : parts.emplace_back().outer();
      for (auto rest = objects.numbers_of(outline); !rest.empty(); rest = rest.subspan(2)) {
        vertices.push_back(make_point<T, 2>(rest));
      }
    }
    return parts;
  }
};

}  // namespace

std::unique_ptr<pair_search> index_disks(const question& asked,
                                         const pairscope::options& settings) {
  return index_with<disks_recipe>(asked, settings);
}

std::unique_ptr<pair_search> index_polygons(const question& asked,
                                            const pairscope::options& settings) {
  return index_with<polygons_recipe>(asked, settings);
}

}  // namespace find_pairs
