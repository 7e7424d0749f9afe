#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>

#include <pairscope/options.hpp>
#include <pairscope/results.hpp>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

/// An index of any engine and coordinate type, with the window to query it in.
class pair_search {
 public:
  virtual ~pair_search() = default;

  [[nodiscard]] virtual std::string_view engine() const = 0;
  [[nodiscard]] virtual std::size_t memory_usage() const = 0;
  [[nodiscard]] virtual std::uint64_t count() const = 0;
  [[nodiscard]] virtual pairscope::query_work explain() const = 0;
  /// Stops when `visit` returns false.
  virtual void for_each_pair(const std::function<bool(pairscope::id_pair)>& visit) const = 0;
};

/// Builds the index that suits the question, which overrides `touching`, `clearance` and `tags` in
/// the settings. A bad object is a `failure` that names its line.
std::unique_ptr<pair_search> prepare_search(const question& asked, pairscope::options settings);

std::unique_ptr<pair_search> index_segments(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_rectangles(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_boxes(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_fat_boxes(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_disks(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_polygons(const question&, const pairscope::options&);

}  // namespace find_pairs
