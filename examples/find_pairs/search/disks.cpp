#include <pairscope/shape_index.hpp>

#include "find_pairs/search/indexed.hpp"

namespace find_pairs {
namespace {

template <number_type T>
using disk = pairscope::disk<point<T, 2>>;

struct recipe {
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

}  // namespace

std::unique_ptr<pair_search> index_disks(const question& asked,
                                         const pairscope::options& settings) {
  return index_with<recipe>(asked, settings);
}

}  // namespace find_pairs
