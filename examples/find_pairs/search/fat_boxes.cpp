#include <pairscope/fat_box_index.hpp>

#include "find_pairs/search/indexed.hpp"

namespace find_pairs {
namespace {

struct recipe : box_objects<3> {
  static constexpr std::string_view name = "fat_box_index";

  template <number_type T>
  using index = pairscope::fat_box_index<box<T, 3>>;
};

}  // namespace

std::unique_ptr<pair_search> index_fat_boxes(const question& asked,
                                             const pairscope::options& settings) {
  return index_with<recipe>(asked, settings);
}

}  // namespace find_pairs
