#include "find_pairs/read/lines.hpp"

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <optional>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/tasks.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t longest_line = std::size_t{256} << 20;
constexpr std::size_t most_blank_lines = 4'000'000;  // a spreadsheet has a quarter of that

/// Gives `visit` each line without its end.
template <std::invocable<std::string_view> Visit>
void for_each_line(std::string_view text, const Visit& visit) {
  std::size_t next_return = text.find('\r');
  std::size_t next_feed = text.find('\n');
  for (std::size_t start = 0; start < text.size();) {
    if (next_return < start) next_return = text.find('\r', start);
    if (next_feed < start) next_feed = text.find('\n', start);
    const std::size_t end = std::min({next_return, next_feed, text.size()});
    visit(text.substr(start, end - start));
    start = end + (end == next_return && end + 1 == next_feed ? 2 : 1);
  }
}

bool is_filled(std::string_view line) {
  return std::ranges::any_of(line, [](char byte) {
    return byte != ',' && byte != ';' && byte != '\t' && byte != '|' && byte != ' ';
  });
}

constexpr std::size_t scan_size = 128;

/// The line feeds among `scan_size` bytes, if they are the only line ends and the byte after each
/// shows that its line is filled. It has no branches, so that compilers make vector code of it.
std::optional<std::size_t> count_filled_starts(const char* text) {
  const auto bit = [](bool holds) { return static_cast<std::uint8_t>(holds); };
  std::uint8_t feeds = 0;
  std::uint8_t doubts = 0;
  for (std::size_t at = 0; at < scan_size; ++at) {
    const char next = text[at + 1];
    const std::uint8_t is_feed = bit(text[at] == '\n');
    const std::uint8_t may_be_blank = bit(next <= ',') | bit(next == ';') | bit(next == '|');
    const std::uint8_t is_lone_return = bit(text[at] == '\r') & bit(next != '\n');
    feeds = static_cast<std::uint8_t>(feeds + is_feed);
    doubts = static_cast<std::uint8_t>(doubts | (is_feed & may_be_blank) | is_lone_return);
  }
  return doubts == 0 ? std::optional<std::size_t>(feeds) : std::nullopt;
}

std::size_t count_filled(std::string_view text) {
  std::size_t count = 0;
  const bool begins_filled = text.front() > '\r' && is_filled(text.substr(0, 1));
  std::size_t scanned = 0;
  while (begins_filled && scanned + scan_size < text.size()) {
    const std::optional<std::size_t> starts = count_filled_starts(&text[scanned]);
    if (!starts) break;
    count += *starts;
    scanned += scan_size;
  }
  // The line in which the scan stopped is counted from its start, with the rest.
  if (scanned != 0) text.remove_prefix(text.rfind('\n', scanned - 1) + 1);
  for_each_line(text, [&](std::string_view line) { count += is_filled(line) ? 1U : 0U; });
  return count;
}

std::vector<line_chunk> chunks_of(std::string_view text) {
  std::vector<line_chunk> chunks;
  while (!text.empty()) {
    const std::size_t size = std::min(text.find('\n', line_chunk::least_size), text.size() - 1) + 1;
    chunks.push_back({text.substr(0, size)});
    text.remove_prefix(size);
  }
  task_group(chunks.size(), [&](std::size_t at) {
    chunks[at].filled = count_filled(chunks[at].text);
  }).finish();
  return chunks;
}

/// If this holds for every chunk, no line is long, and a run of blank lines lies within two chunks.
bool is_far_from_limits(const line_chunk& chunk) {
  return chunk.filled != 0 && chunk.text.size() <= most_blank_lines / 2;
}

}  // namespace

line_survey survey_lines(std::string_view text) {
  constexpr std::size_t lines_searched = 100;
  line_survey found{{}, chunks_of(text)};
  const bool is_safe = std::ranges::all_of(found.chunks, is_far_from_limits);
  std::size_t line = 0;
  std::size_t last_filled = 0;
  const auto see = [&](std::string_view own) {
    ++line;
    if (own.size() > longest_line)
      throw past_limit(line, "the line is longer than the limit of 256 MiB");
    if (is_filled(own)) {
      if (found.opening.size() < lines_searched)
        found.opening.push_back(
            {text.substr(static_cast<std::size_t>(own.data() - text.data())), line});
      last_filled = line;
    } else if (line - last_filled > most_blank_lines) {
      throw past_limit(last_filled + 1, "more blank lines follow than the limit of 4,000,000");
    }
  };
  for (const line_chunk& chunk : found.chunks) {
    found.filled += chunk.filled;
    if (!is_safe || found.opening.size() < lines_searched) for_each_line(chunk.text, see);
  }
  return found;
}

}  // namespace find_pairs
