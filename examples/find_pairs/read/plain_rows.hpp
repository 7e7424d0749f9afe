#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "find_pairs/read/decimal_mark.hpp"
#include "find_pairs/read/lines.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// Reads the rows of which the largest tables are made, on all cores. A plain row is a whole line
/// that has the numbers of an object in order, with single separators and nothing else. It gives no
/// note or fault, and tells nothing new of the decimal mark or of the need for `scene::decimals`.
/// So no plain row depends on another, and all other rows are left to the general reader.
class plain_rows {
 public:
  /// The chunks are those of `text`. `on_progress` is told where some reading has come to.
  plain_rows(const std::string& text, std::span<const line_chunk> chunks, char separator,
             const decimal_mark_check& marks, scene& objects,
             std::function<void(const char*)> on_progress);

  /// If the rest of the text begins with plain rows, appends one or more, and returns what follows.
  std::optional<text_from_line> read(text_from_line rest);

 private:
  const char* read_one(text_from_line rest);
  const char* read_chunks(std::size_t line);

  const char* text_end_;
  std::span<const line_chunk> chunks_;  // those that are not yet begun
  char separator_;
  const decimal_mark_check& marks_;
  scene& objects_;
  std::function<void(const char*)> on_progress_;
  std::array<number, 9> values_;  // of one row
  std::array<decimal, 9> written_;
  std::size_t streak_ = 0;  // plain rows since the last other one
};

}  // namespace find_pairs
