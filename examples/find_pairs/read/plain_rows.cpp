#include "find_pairs/read/plain_rows.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

#include "find_pairs/read/nearest_double.hpp"
#include "find_pairs/read/tasks.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// Reads an integer, or its first seven characters, and returns their number, or 0 if there is
/// none. It loads eight bytes at once, and joins the digits in pairs, fours and eights.
inline int read_short_integer(const char* text, number& value) {
  if (std::endian::native != std::endian::little) return 0;
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  word ^= 0x30303030'30303030;
  // The length is found without waiting for the sign, since the next cell waits for the length.
  const std::uint64_t others = ((word + 0x06060606'06060600) | word) & 0xf0f0f0f0'f0f0f000;
  const int length = std::countr_zero(others | std::uint64_t{1} << 63) / 8;
  const bool negative = *text == '-';
  if (negative ? length == 1 : !is_digit(*text)) return 0;
  if (negative) word &= ~std::uint64_t{0xff};
  word <<= 64 - 8 * length;
  word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff'00ff00ff;
  word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff'0000ffff;
  const auto size = static_cast<double>(
      static_cast<std::int64_t>(word * (1 + (std::uint64_t{10'000} << 32)) >> 32));
  value = {negative ? -size : size};
  return length;
}

/// What makes a row plain. Each member that reads returns where it has come to, or null if the text
/// is not plain. The zero after the text stops their loops.
class plain_form {
 public:
  plain_form(const scene& objects, char separator, const decimal_mark_check& marks,
             const char* text_end)
      : width_(facts_of(objects.kind).numbers),
        separator_(separator),
        mark_(marks.settled() == separator ? std::nullopt : marks.settled()),
        has_decimals_(!objects.decimals.empty()),
        text_end_(text_end) {}

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] bool has_decimals() const { return has_decimals_; }

  /// Sets `written` only if the scene has decimals.
  const char* read_row(const char* at, number* values, decimal* written) const {
    for (std::size_t cell = 0;; ++at) {
      const int length =
          !has_decimals_ && text_end_ - at >= 8 ? read_short_integer(at, values[cell]) : 0;
      if (length != 0 && (at[length] == separator_ || at[length] <= '\r')) {
        at += length;
      } else {
        at = read_number(at, values[cell], has_decimals_ ? written + cell : nullptr);
        if (at == nullptr) return nullptr;
      }
      if (++cell == width_) break;
      if (*at != separator_) return nullptr;
    }
    if (*at == '\r') ++at;
    return *at == '\n' ? at + 1 : nullptr;
  }

 private:
  static const char* take_digits(const char* at, std::uint64_t& digits) {
    for (; is_digit(*at); ++at) digits = 10 * digits + static_cast<unsigned>(*at - '0');
    return at;
  }

  /// Up to 15 digits with no exponent are read here, in a fraction of the time of `parse_cell`.
  const char* read_number(const char* start, number& value, decimal* written) const {
    const bool negative = *start == '-';
    const char* const first = start + (negative ? 1 : 0);
    std::uint64_t digits = 0;
    const char* const point = take_digits(first, digits);
    const char* const end = *point == mark_ ? take_digits(point + 1, digits) : point;
    if (point == first || end - first > 15 || *end == 'e' || *end == 'E')
      return read_any_number(start, value, written);
    auto size = static_cast<double>(static_cast<std::int64_t>(digits));
    if (written != nullptr || end != point) {
      decimal own = make_decimal(digits, end == point ? 0 : point + 1 - end, false);
      size = nearest_double(own);
      own.negative = negative && digits != 0;
      if (!keep({{size}, own}, written)) return nullptr;
    }
    value = {negative ? -size : size};
    return end;
  }

  const char* read_any_number(const char* start, number& value, decimal* written) const {
    const char* end = start;
    while (is_digit(*end) || *end == mark_ || lower_case(*end) == 'e' || *end == '+' || *end == '-')
      ++end;
    if (end == start) return nullptr;
    const parsed_literal parsed = parse_cell({start, end});
    value = parsed.value;
    return parsed.fault == nullptr && keep(parsed, written) ? end : nullptr;
  }

  static bool keep(const literal& given, decimal* written) {
    if (written != nullptr) *written = given.written;
    return written != nullptr || is_small_integer(given);
  }

  std::size_t width_;
  char separator_;
  std::optional<char> mark_;
  bool has_decimals_;
  const char* text_end_;
};

}  // namespace

plain_rows::plain_rows(const std::string& text, std::span<const line_chunk> chunks, char separator,
                       const decimal_mark_check& marks, scene& objects,
                       std::function<void(const char*)> on_progress)
    : text_end_(text.data() + text.size()),
      chunks_(chunks),
      separator_(separator),
      marks_(marks),
      objects_(objects),
      on_progress_(std::move(on_progress)) {}

std::optional<text_from_line> plain_rows::read(text_from_line rest) {
  // Where other rows are common, threads would be started for nothing.
  constexpr std::size_t promising_streak = 1000;
  const char* const start = rest.text.data();
  while (!chunks_.empty() && chunks_.front().text.data() < start) chunks_ = chunks_.subspan(1);
  const bool is_at_chunk = !chunks_.empty() && chunks_.front().text.data() == start;
  const std::size_t known = objects_.size();
  const char* const end =
      is_at_chunk && streak_ >= promising_streak ? read_chunks(rest.line) : read_one(rest);
  const std::size_t rows = objects_.size() - known;
  streak_ = rows == 0 ? 0 : streak_ + rows;
  if (rows == 0) return std::nullopt;
  return text_from_line{{end, text_end_}, rest.line + rows};
}

const char* plain_rows::read_one(text_from_line rest) {
  if (rest.text.empty()) return nullptr;
  const plain_form form(objects_, separator_, marks_, text_end_);
  const char* const end = form.read_row(&rest.text.front(), values_.data(), written_.data());
  if (end == nullptr) return nullptr;
  for (std::size_t at = 0; at < form.width(); ++at) {
    objects_.numbers.push_back(values_[at]);
    if (form.has_decimals()) objects_.decimals.push_back(written_[at]);
  }
  objects_.end_object(rest.line);
  return end;
}

// Each chunk's objects go where they belong if all rows before them are plain. Whatever follows the
// first other row is then dropped, which wastes at most about a chunk on each core.
const char* plain_rows::read_chunks(std::size_t line) {
  const plain_form form(objects_, separator_, marks_, text_end_);
  const std::size_t width = form.width();
  const std::size_t known_rows = objects_.size();
  const std::size_t known_numbers = objects_.numbers.size();
  const auto make_room = [&](std::size_t rows) {
    objects_.objects.resize(known_rows + rows);
    objects_.numbers.resize(known_numbers + rows * width);
    if (form.has_decimals()) objects_.decimals.resize(objects_.numbers.size());
  };

  // This is the number of rows in a chunk that is all plain.
  const auto room_for = [&](const line_chunk& chunk) {
    return std::min(chunk.filled, chunk.text.size() / (2 * width));
  };
  struct position {
    const char* text;
    std::size_t row;
  };
  std::vector<position> reached;
  std::size_t most_rows = 0;
  for (const line_chunk& chunk : chunks_) {
    reached.push_back({&chunk.text.front(), most_rows});
    most_rows += room_for(chunk);
  }
  make_room(most_rows);

  std::atomic<bool> has_other_row = false;
  const auto read_chunk = [&](std::size_t at) {
    if (has_other_row) return;
    auto [text, row] = reached[at];
    for (const std::size_t past = row + room_for(chunks_[at]); row != past; ++row) {
      const std::size_t first = known_numbers + row * width;
      const char* const next =
          form.read_row(text, &objects_.numbers[first],
                        form.has_decimals() ? &objects_.decimals[first] : nullptr);
      if (next == nullptr) break;
      text = next;
      objects_.objects[known_rows + row] = {line + row, first + width, 0};
    }
    if (text != chunks_[at].text.data() + chunks_[at].text.size()) has_other_row = true;
    reached[at] = {text, row};
  };
  task_group(chunks_.size(), read_chunk).finish([&](std::size_t at) {
    if (!has_other_row) on_progress_(reached[at].text);
  });

  std::size_t last = 0;
  while (last + 1 < chunks_.size() && reached[last].text == chunks_[last + 1].text.data()) ++last;
  make_room(reached[last].row);
  return reached[last].text;
}

}  // namespace find_pairs
