#include "find_pairs/read/lines.hpp"

#include <algorithm>

#include "find_pairs/failure.hpp"

namespace find_pairs {

line_survey survey_lines(std::string_view text) {
  constexpr std::size_t lines_searched = 100;
  constexpr std::size_t longest_line = std::size_t{256} << 20;
  constexpr std::size_t most_blank_lines = 4'000'000;  // a spreadsheet has a quarter of that
  line_survey found;
  std::size_t last_filled = 0;
  std::size_t next_return = text.find('\r');
  std::size_t next_feed = text.find('\n');
  for (std::size_t start = 0, line = 1; start < text.size(); ++line) {
    if (next_return < start) next_return = text.find('\r', start);
    if (next_feed < start) next_feed = text.find('\n', start);
    const std::size_t end = std::min({next_return, next_feed, text.size()});
    if (end - start > longest_line)
      throw past_limit(line, "the line is longer than the limit of 256 MiB");
    if (text.substr(start, end - start).find_first_not_of(",;\t| ") != std::string_view::npos) {
      if (found.filled++ < lines_searched) found.opening.push_back({text.substr(start), line});
      last_filled = line;
    } else if (line - last_filled > most_blank_lines) {
      throw past_limit(last_filled + 1, "more blank lines follow than the limit of 4,000,000");
    }
    start = end + (end == next_return && end + 1 == next_feed ? 2 : 1);
  }
  return found;
}

}  // namespace find_pairs
