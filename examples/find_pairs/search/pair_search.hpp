#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include <pairscope/options.hpp>
#include <pairscope/results.hpp>

#include "find_pairs/search/pieces.hpp"

namespace find_pairs {

/// An index of any engine and coordinate type, with the window to query it in.
class pair_search {
 public:
  explicit pair_search(const question& asked) : pieces_(asked) {}
  virtual ~pair_search() = default;

  [[nodiscard]] virtual std::string_view engine() const = 0;
  [[nodiscard]] virtual std::size_t memory_usage() const = 0;
  [[nodiscard]] virtual pairscope::query_work explain() const = 0;

  [[nodiscard]] std::uint64_t count() const;

  /// Stops when `visit` returns false.
  void for_each_pair(const piece_list::pair_visitor& visit) const {
    for_each_pair_of_pieces(pieces_.as_objects(visit));
  }

 protected:
  [[nodiscard]] const piece_list& pieces() const { return pieces_; }

 private:
  [[nodiscard]] virtual std::uint64_t count_of_pieces() const = 0;
  virtual void for_each_pair_of_pieces(const piece_list::pair_visitor& visit) const = 0;

  piece_list pieces_;
};

/// Builds the index that suits a question, once it has passed `screen`. Of the settings it takes
/// those that change no answer.
std::unique_ptr<pair_search> prepare_search(const question& asked, pairscope::options settings);

std::unique_ptr<pair_search> index_segments(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_rectangles(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_boxes(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_fat_boxes(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_disks(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_plane_shapes(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_balls(const question&, const pairscope::options&);
std::unique_ptr<pair_search> index_solids(const question&, const pairscope::options&);

}  // namespace find_pairs
