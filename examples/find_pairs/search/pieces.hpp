#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <pairscope/results.hpp>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

/// An object's triangle k has the role `first_triangle + k`, if it has several.
enum class piece_role : std::uint32_t { whole, areas, lines, first_triangle };

/// What an index holds of an object.
struct piece {
  std::uint32_t id;
  piece_role role = piece_role::whole;

  [[nodiscard]] std::size_t triangle() const {
    constexpr auto first = static_cast<std::size_t>(piece_role::first_triangle);
    return std::max(static_cast<std::size_t>(role), first) - first;
  }
};

inline bool has_areas(std::span<const chain> chains) {
  return std::ranges::any_of(chains, [](const chain& run) { return run.role != chain_role::line; });
}

/// An object with no geometry has no piece, and any other has one. But where interiors must meet, a
/// collection of polygons and lines has two, since no shape of the library has both interiors. And
/// an object of several triangles has one for each.
class piece_list {
 public:
  explicit piece_list(const question& asked);

  [[nodiscard]] const std::vector<piece>& first() const { return first_; }
  [[nodiscard]] const std::vector<piece>& second() const { return has_two_ ? second_ : first_; }

  [[nodiscard]] bool has_two_files() const { return has_two_; }

  /// Whether several pairs of pieces may stand for one of objects.
  [[nodiscard]] bool has_split_objects() const { return has_split_; }

  /// Whether each object is the piece with its own id.
  [[nodiscard]] bool is_plain() const { return is_plain_; }

  /// Only a forged file has an index with other pieces than its objects.
  void require_known(pairscope::id_pair pair) const {
    if (are_listed_ && (pair.first >= first_.size() || pair.second >= second().size()))
      refuse_forgery();
  }

  /// The objects' tags, by piece. None if they have none.
  [[nodiscard]] std::vector<pairscope::object_tag> tags(const question& asked) const;

  /// The same for their own clearances. Throws a `failure` for one that no double holds.
  [[nodiscard]] std::vector<double> clearances(const question& asked) const;

  using pair_visitor = std::function<bool(pairscope::id_pair)>;

  /// Takes pairs of pieces, and tells `visit` each pair of objects once. It remembers the pairs of
  /// split objects.
  [[nodiscard]] pair_visitor as_objects(const pair_visitor& visit) const;

 private:
  [[noreturn]] static void refuse_forgery();

  std::vector<piece> first_;
  std::vector<piece> second_;
  bool has_two_;
  bool has_split_ = false;
  bool is_plain_ = true;
  bool are_listed_ = true;  // unless the objects are left in a saved file
};

}  // namespace find_pairs
