#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/read/scene.hpp"

namespace find_pairs {

struct column {
  std::size_t index;
  std::string name;
};

/// What the columns of a table hold.
struct columns {
  object_kind kind;
  std::vector<column> geometry;  ///< In the order of `scene::numbers_of`.
  std::optional<column> label;
  bool has_sizes = false;  ///< The sides' lengths stand in place of the high corner.
};

/// The columns that a row names, if it names all those of a kind of object: of `wanted`, if that is
/// given. Throws `bad_line` if it can be read in two ways.
std::optional<columns> read_header(std::span<const std::string_view> cells, std::size_t line,
                                   std::optional<object_kind> wanted);

/// For a row that names at least half of the columns of a kind: those that it lacks.
std::optional<std::string> missing_columns(std::span<const std::string_view> cells,
                                           std::optional<object_kind> wanted);

/// The columns of a table of that kind that has no header.
columns usual_columns(object_kind kind);

/// The usual header of a kind, such as "x,y,r".
std::string usual_header(object_kind kind);

}  // namespace find_pairs
