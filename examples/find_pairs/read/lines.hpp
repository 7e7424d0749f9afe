#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "find_pairs/read/rows.hpp"

// A table's text as lines, before anything is known of its cells.

namespace find_pairs {

/// Whole lines, as the work of one task. A line is filled if it has more than spaces and
/// separators.
struct line_chunk {
  /// It ends at the first line feed after so many bytes, or with the text.
  static constexpr std::size_t least_size = 1 << 18;

  std::string_view text;
  std::size_t filled = 0;
};

struct line_survey {
  std::vector<text_from_line> opening;  ///< The first hundred filled lines.
  std::vector<line_chunk> chunks;
  std::size_t filled = 0;
};

/// Throws `past_limit` at a line of over 256 MiB, or a run of over four million blank ones, which
/// no real table has. O(text), on all cores.
line_survey survey_lines(std::string_view text);

}  // namespace find_pairs
