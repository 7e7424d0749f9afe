#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

// JSON, read in place. The usual libraries round long numbers, and refuse what Python, Windows and
// GDAL write or accept: NaN, text in a code page, comments, single quotes and a spare comma.

namespace find_pairs {

class bad_json : public std::runtime_error {
 public:
  bad_json(const std::string& cause, std::size_t bytes_left)
      : std::runtime_error(cause), bytes_left_(bytes_left) {}

  /// From the fault to the end of the text.
  [[nodiscard]] std::size_t bytes_left() const { return bytes_left_; }

 private:
  std::size_t bytes_left_;
};

enum class json_type { null, boolean, number, string, array, object };

/// The text of one well-formed value. An empty text stands for a member that is absent.
struct json_value {
  std::string_view text;

  [[nodiscard]] json_type type() const;

  /// A string without its quotes and escapes, or the text of any other value.
  [[nodiscard]] std::string unquoted() const;
};

/// Takes spaces, comments and record separators off the text. Returns whether anything is left.
bool skip_json_spaces(std::string_view& text);

/// Takes the first value off the text. Throws `bad_json`. O(its length).
json_value take_json(std::string_view& text);

/// Steps through the items of an array or the members of an object. Other values have none.
class json_cursor {
 public:
  explicit json_cursor(json_value container);

  bool next();

  [[nodiscard]] json_value key() const { return key_; }
  [[nodiscard]] json_value value() const { return value_; }

 private:
  friend json_value take_json(std::string_view& text);

  json_cursor(std::string_view text, std::size_t depth);

  json_value take_value();
  [[noreturn]] void reject(const std::string& expected) const;

  std::string_view rest_;
  std::size_t depth_;
  char closer_ = 0;  // 0 once the container has ended
  json_value key_;
  json_value value_;
};

}  // namespace find_pairs
