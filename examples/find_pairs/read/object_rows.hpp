#pragma once

#include "find_pairs/read/layout.hpp"
#include "find_pairs/read/rows.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// The rows of a table that get an id. It passes over blank ones, and gives the scene a note on the
/// first that a user might have counted, if an object follows it.
class object_rows {
 public:
  object_rows(const layout& table, scene& objects)
      : table_(table), objects_(objects), row_(table.body, table.format) {}

  /// Moves to the next object's row, if there is one. Throws `bad_line`.
  bool next();

  /// See `row_reader`.
  void skip_to(text_from_line rest) { row_.skip_to(rest); }

  [[nodiscard]] const row_reader& row() const { return row_; }

 private:
  [[nodiscard]] bool is_wkt() const { return table_.meaning.kind == object_kind::geometries; }
  [[nodiscard]] bool is_empty_geometry() const;
  [[nodiscard]] bool might_be_counted() const;

  const layout& table_;
  scene& objects_;
  row_reader row_;
};

}  // namespace find_pairs
