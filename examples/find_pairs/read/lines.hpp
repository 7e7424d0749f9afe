#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "find_pairs/read/rows.hpp"

// A table's text as lines, before anything is known of its cells.

namespace find_pairs {

/// A line is filled if it has more than spaces and separators.
struct line_survey {
  std::vector<text_from_line> opening;  ///< The first hundred filled lines.
  std::size_t filled = 0;
};

/// Throws `past_limit` at a line of over 256 MiB, or a run of over four million blank ones, which
/// no real table has. O(text).
line_survey survey_lines(std::string_view text);

}  // namespace find_pairs
