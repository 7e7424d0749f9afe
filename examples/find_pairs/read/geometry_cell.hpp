#pragma once

#include <string_view>

#include "find_pairs/read/text.hpp"
#include "find_pairs/read/wkb.hpp"
#include "find_pairs/read/wkt.hpp"

// A table's cell that holds a geometry, as databases write it.

namespace find_pairs {

/// Whether it says that there is none, as SQL, PostgreSQL's COPY, R or Python does.
inline bool is_null(std::string_view cell) {
  return cell.empty() || is_word(cell, "null") || cell == "\\N" || cell == "NA" || cell == "None";
}

inline bool looks_like_geometry(std::string_view cell) {
  return looks_like_wkt(cell) || looks_like_hex_wkb(cell);
}

/// Returns whether its numbers were text. Throws `bad_line`.
inline bool read_geometry(std::string_view cell, geometry_builder& into) {
  if (is_null(cell)) return false;
  const bool is_text = !looks_like_hex_wkb(cell);
  is_text ? read_wkt(cell, into) : read_hex_wkb(cell, into);
  return is_text;
}

}  // namespace find_pairs
