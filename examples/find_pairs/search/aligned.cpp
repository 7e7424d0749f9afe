#include <boost/geometry/geometries/segment.hpp>

#include "find_pairs/search/indexed.hpp"

// The axis-aligned engines, on a scene's numbers.

namespace find_pairs {
namespace {

template <number_type T>
using segment = boost::geometry::model::segment<point<T, 2>>;

struct segments_recipe {
  static constexpr std::string_view name = "segment_index";
  static constexpr std::size_t dimension = 2;

  template <number_type T>
  using index = pairscope::segment_index<segment<T>>;

  template <number_type T>
  static segment<T> object(const scene& objects, std::size_t id) {
    const auto ends = objects.numbers_of(id);
    return {make_point<T, 2>(ends), make_point<T, 2>(ends.subspan(2))};
  }
};

struct rectangles_recipe : box_objects<2> {
  static constexpr std::string_view name = "rectangle_index";

  template <number_type T>
  using index = pairscope::rectangle_index<box<T, 2>>;
};

struct boxes_recipe : box_objects<3> {
  static constexpr std::string_view name = "box_index";

  template <number_type T>
  using index = pairscope::box_index<box<T, 3>>;
};

struct fat_boxes_recipe : box_objects<3> {
  static constexpr std::string_view name = "fat_box_index";

  template <number_type T>
  using index = pairscope::fat_box_index<box<T, 3>>;
};

}  // namespace

std::unique_ptr<pair_search> index_segments(const question& asked,
                                            const pairscope::options& settings) {
  return index_with<segments_recipe>(asked, settings);
}

std::unique_ptr<pair_search> index_rectangles(const question& asked,
                                              const pairscope::options& settings) {
  return index_with<rectangles_recipe>(asked, settings);
}

std::unique_ptr<pair_search> index_boxes(const question& asked,
                                         const pairscope::options& settings) {
  return index_with<boxes_recipe>(asked, settings);
}

std::unique_ptr<pair_search> index_fat_boxes(const question& asked,
                                             const pairscope::options& settings) {
  return index_with<fat_boxes_recipe>(asked, settings);
}

}  // namespace find_pairs
