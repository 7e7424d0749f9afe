#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include <pairscope/options.hpp>
#include <pairscope/results.hpp>

#include "find_pairs/search/coordinate_type.hpp"
#include "find_pairs/search/pieces.hpp"

namespace pairscope {
class index_file;
struct attachment;
}  // namespace pairscope

namespace find_pairs {

/// Saved files hold these numbers.
enum class engine_choice {
  segments,
  rectangles,
  boxes,
  fat_boxes,
  disks,
  plane_shapes,
  balls,
  solids
};

constexpr std::size_t dimension_of(engine_choice engine) {
  using enum engine_choice;
  return engine == boxes || engine == fat_boxes || engine >= balls ? 3 : 2;
}

/// Which type of index answers a question, and the file that holds it, if it is not to be built.
struct index_plan {
  engine_choice engine = engine_choice::segments;
  coordinate_type type = coordinate_type::doubles;
  const pairscope::index_file* file = nullptr;
};

/// An index of any engine and coordinate type, with the window to query it in.
class pair_search {
 public:
  pair_search(const question& asked, const index_plan& plan) : pieces_(asked), plan_(plan) {}
  virtual ~pair_search() = default;

  [[nodiscard]] virtual std::string_view engine() const = 0;
  [[nodiscard]] virtual std::size_t memory_usage() const = 0;
  [[nodiscard]] virtual pairscope::query_work explain() const = 0;
  virtual void save(const std::string& path, std::span<const pairscope::attachment> more) const = 0;

  [[nodiscard]] std::uint64_t count() const;

  /// Stops when `visit` returns false.
  void for_each_pair(const piece_list::pair_visitor& visit) const {
    for_each_pair_of_pieces(pieces_.as_objects(visit));
  }

  [[nodiscard]] const piece_list& pieces() const { return pieces_; }
  [[nodiscard]] const index_plan& plan() const { return plan_; }

 private:
  [[nodiscard]] virtual std::uint64_t count_of_pieces() const = 0;
  virtual void for_each_pair_of_pieces(const piece_list::pair_visitor& visit) const = 0;

  piece_list pieces_;
  index_plan plan_;
};

/// Builds the index that suits a question, once it has passed `screen`. Of the settings it takes
/// those that change no answer. If `saved` has the same objects in an index of that type, it loads
/// that.
std::unique_ptr<pair_search> prepare_search(const question& asked, pairscope::options settings,
                                            const index_plan& saved = {});

/// Builds or loads the index of a plan.
std::unique_ptr<pair_search> follow_plan(const question& asked, const index_plan& plan,
                                         const pairscope::options& settings);

}  // namespace find_pairs
