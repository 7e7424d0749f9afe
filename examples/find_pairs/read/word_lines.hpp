#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace find_pairs {

/// Splits a text into lines, which end in LF, CRLF or CR, and each line into words.
class word_lines {
 public:
  /// A word that begins with `comment` ends the words of its line.
  explicit word_lines(std::string_view text, std::optional<char> comment = std::nullopt)
      : rest_(text), comment_(comment) {}

  /// Moves to the next line that has a word, if there is one.
  bool next() {
    while (next_even_if_blank()) {
      if (!words_.empty()) return true;
    }
    return false;
  }

  bool next_even_if_blank();

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::span<const std::string_view> words() const { return words_; }
  /// The line's number, from 1.
  [[nodiscard]] std::size_t line() const { return std::max<std::size_t>(line_, 1); }
  [[nodiscard]] std::string_view rest() const { return rest_; }

  /// The line from that word to its last, or nothing.
  [[nodiscard]] std::string_view text_from(std::size_t word) const {
    if (word >= words_.size()) return {};
    const auto start_of = [&](std::string_view own) {
      return static_cast<std::size_t>(own.data() - text_.data());
    };
    return text_.substr(0, start_of(words_.back()) + words_.back().size())
        .substr(start_of(words_[word]));
  }

 private:
  std::string_view rest_;
  std::optional<char> comment_;
  std::string_view text_;
  std::vector<std::string_view> words_;
  std::size_t line_ = 0;
};

}  // namespace find_pairs
