#include <boost/geometry/geometries/segment.hpp>
#include <pairscope/segment_index.hpp>

#include "find_pairs/search/indexed.hpp"

namespace find_pairs {
namespace {

template <number_type T>
using segment = boost::geometry::model::segment<point<T, 2>>;

struct recipe {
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

}  // namespace

std::unique_ptr<pair_search> index_segments(const question& asked,
                                            const pairscope::options& settings) {
  return index_with<recipe>(asked, settings);
}

}  // namespace find_pairs
