#include "find_pairs/models/fields.hpp"

#include <bit>
#include <charconv>

#include "find_pairs/read/text.hpp"

namespace find_pairs {

literal number_in(std::string_view word, std::string_view what, std::size_t line) {
  const parsed_literal parsed = parse_finite_number(word);
  if (parsed.fault != nullptr)
    throw bad_line(line, std::string(what) + " " + excerpt(word) + " " + parsed.fault);
  return {parsed.value, parsed.written};
}

std::size_t count_in(std::string_view word, std::string_view what, std::size_t line) {
  std::size_t count = 0;
  const auto [past, fault] = std::from_chars(word.data(), word.data() + word.size(), count);
  if (fault != std::errc() || past != word.data() + word.size())
    throw bad_line(line,
                   std::string(what) + " " + excerpt(word) + " is not a whole number from 0 up");
  return count;
}

vertex vertex_in(std::span<const std::string_view> words, std::size_t line) {
  if (words.size() < 3)
    throw bad_line(line, "a position needs three numbers, but has " + std::to_string(words.size()));
  return {number_in(words[0], "x", line), number_in(words[1], "y", line),
          number_in(words[2], "z", line)};
}

double float_from(std::uint64_t bits, std::size_t size) {
  return size == 8 ? std::bit_cast<double>(bits)
                   : static_cast<double>(std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
}

void next_of(word_lines& lines, std::size_t done, std::size_t count, std::string_view what) {
  if (lines.next()) return;
  throw bad_table(lines.line(), "the file is cut short: it ends after " + std::to_string(done) +
                                    " of its " + std::to_string(count) + " " + std::string(what));
}

void require_end(word_lines& lines) {
  if (lines.next())
    throw bad_line(lines.line(),
                   excerpt(lines.text()) + " follows all that the file's counts announce");
}

void note_open_end(const model_job& job) {
  if (job.file.bytes.ends_with('\n') || job.file.bytes.ends_with('\r')) return;
  job.note("the last line has no line end, so the file may be cut short");
}

std::string counted(std::size_t count, const std::string& one, const std::string& several) {
  return std::to_string(count) + " " + (count == 1 ? one : several);
}

}  // namespace find_pairs
