#include <pairscope/rectangle_index.hpp>

#include "find_pairs/search/indexed.hpp"

namespace find_pairs {
namespace {

struct recipe : box_objects<2> {
  static constexpr std::string_view name = "rectangle_index";

  template <number_type T>
  using index = pairscope::rectangle_index<box<T, 2>>;
};

}  // namespace

std::unique_ptr<pair_search> index_rectangles(const question& asked,
                                              const pairscope::options& settings) {
  return index_with<recipe>(asked, settings);
}

}  // namespace find_pairs
