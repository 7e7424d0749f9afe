#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "find_pairs/read/header.hpp"

namespace find_pairs {

/// The names of a table's columns, or of a map's attributes. Members throw `bad_line`.
struct headings {
  std::span<const std::string> names;
  std::size_t line;

  /// The column that a flag names, if it is given: with that very heading, or else in another case.
  [[nodiscard]] std::optional<column> named_by(const std::string& flag,
                                               const std::optional<std::string>& name) const;

  /// The column `id`, or else `name`.
  [[nodiscard]] std::optional<column> usual_label() const;
};

/// The names in quotes, for a message, and no more than twenty.
std::string listed(std::span<const std::string> names);

}  // namespace find_pairs
