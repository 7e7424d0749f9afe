#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/read/object_kind.hpp"

namespace find_pairs {

struct column {
  std::size_t index;
  std::string name;
};

/// What the columns of a table hold.
struct columns {
  object_kind kind;
  std::vector<column> geometry;  ///< In the order of `scene::numbers_of`.
  bool has_sizes = false;        ///< The sides' lengths stand in place of the high corner.
  bool is_in_degrees = false;
  bool has_diameter = false;    ///< It stands in place of the radius.
  bool is_last_resort = false;  ///< They are points only since no column gives a size.
  std::string advice = {};  ///< Ends the note on the other columns, if they suggest another kind.
};

/// The columns that a row names, if it names all those of a kind of object: of `wanted`, if that is
/// given, and else of any but points. Throws `bad_line` if it can be read in two ways.
std::optional<columns> read_header(std::span<const std::string_view> cells, std::size_t line,
                                   std::optional<object_kind> wanted);

/// The same for points of the plane or in space, if no column gives them a size. This is the last
/// resort, since objects of every kind have a position. Throws `bad_line` for points that would
/// lose a number.
std::optional<columns> read_points_header(std::span<const std::string_view> cells,
                                          std::size_t line);

/// Whether a row has units, such as "mm", where the numbers would be. Throws `bad_line` if they
/// differ.
bool is_row_of_units(std::span<const std::string_view> cells, std::size_t line,
                     const columns& meaning);

/// A heading as it is compared: "Min_X (mm)" is "xmin".
std::string plain_heading(std::string_view cell);

/// For a row that names at least half of the columns of a kind: those that it lacks.
std::optional<std::string> missing_columns(std::span<const std::string_view> cells,
                                           std::optional<object_kind> wanted);

/// The columns of a table of that kind that has no header.
columns usual_columns(object_kind kind);

/// The usual header of a kind, such as "x,y,r".
std::string usual_header(object_kind kind);

}  // namespace find_pairs
