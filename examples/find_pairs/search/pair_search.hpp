#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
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
  bool needs_index =
      true;  ///< If not, `one_pass` answers it, and refers to the question's objects.
};

/// A pair's distance, and the point halfway across it, in the question's unit.
struct gap {
  double distance;
  std::array<double, 3> middle;
  double depth = 0;  ///< Measured only for a question with a `min_depth`.
};

/// Which pairs a caller needs. A search may give it more.
enum class pair_need {
  all,
  links,   ///< Any that link the same objects as all do. They need not meet themselves.
  groups,  ///< One for each two groups that meet.
};

/// An index of any engine and coordinate type, with the window to query it in, or a `one_pass`.
class pair_search {
 public:
  pair_search(const question& asked, const index_plan& plan) : pieces_(asked), plan_(plan) {}
  virtual ~pair_search() = default;

  // Only an index has these.
  [[nodiscard]] virtual std::string_view engine() const { return {}; }
  [[nodiscard]] virtual std::size_t memory_usage() const { return 0; }
  [[nodiscard]] virtual pairscope::query_work explain() const { return {}; }
  virtual void save(const std::string& path, std::span<const pairscope::attachment> more) const;

  /// Measures two pieces, by their positions, where the index holds them. Only `shape_index` does.
  [[nodiscard]] virtual std::function<gap(pairscope::id_pair)> gaps_of_pieces() const {
    return nullptr;
  }

  [[nodiscard]] std::uint64_t count() const;

  /// Stops when `visit` returns false.
  void for_each_pair(const piece_list::pair_visitor& visit, pair_need need = pair_need::all) const {
    for_each_pair_of_pieces(pieces_.as_objects(visit), need);
  }

  [[nodiscard]] const piece_list& pieces() const { return pieces_; }
  [[nodiscard]] const index_plan& plan() const { return plan_; }

  /// The question, if it was made for this search and is still needed.
  std::unique_ptr<const question> own_question;

 protected:
  [[nodiscard]] std::uint64_t count_by_listing() const;

 private:
  [[nodiscard]] virtual std::uint64_t count_of_pieces() const = 0;
  virtual void for_each_pair_of_pieces(const piece_list::pair_visitor& visit,
                                       pair_need need) const = 0;

  piece_list pieces_;
  index_plan plan_;
};

/// Prepares the search that suits a question, once it has passed `screen`. Of the settings it takes
/// those that change no answer, and of `wanted` whether an index is needed. If `wanted` has a file
/// with the same objects in an index of the right type, it loads that. The question must outlive
/// the search.
std::unique_ptr<pair_search> prepare_search(const question& asked, pairscope::options settings,
                                            const index_plan& wanted = {});

/// The same for a question that the caller does not keep.
std::unique_ptr<pair_search> prepare_search(question&& asked, const pairscope::options& settings,
                                            const index_plan& wanted = {});

/// Builds or loads the index of a plan.
std::unique_ptr<pair_search> follow_plan(const question& asked, const index_plan& plan,
                                         const pairscope::options& settings);

}  // namespace find_pairs
