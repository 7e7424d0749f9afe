#pragma once

#include <cstddef>
#include <string>

#include "find_pairs/read/layout.hpp"
#include "find_pairs/read/scene.hpp"

// Rows that have the numbers of an object, but whose writer probably meant none.

namespace find_pairs {

/// Looks for comments and sums. Geometries have no sums, so one may be named "Total".
class odd_rows {
 public:
  odd_rows(const layout& table, scene& objects) : table_(table), objects_(objects) {}

  /// Takes each row that has become an object.
  void see(const row_reader& row);

  /// Notes the first row that looks like a comment, and the first like a sum. Throws `bad_line` if
  /// the last row is a sum, which would make one more object, and a large one.
  void finish(std::size_t last_line);

 private:
  const layout& table_;
  scene& objects_;
  std::size_t first_comment_ = 0;
  bool has_plain_rows_ = false;
  std::size_t last_total_ = 0;
  std::string total_word_;
};

}  // namespace find_pairs
