#include "find_pairs/read/wkt.hpp"

#include <algorithm>
#include <array>
#include <compare>
#include <string>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

bool is_space(char byte) { return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n'; }
bool is_punctuation(char byte) { return byte == '(' || byte == ')' || byte == ','; }

/// Takes a word, a number or one mark of punctuation off the text. Empty at its end.
std::string_view take_token(std::string_view& text) {
  const auto begin = std::ranges::find_if_not(text, is_space);
  auto end = std::find_if(begin, text.end(),
                          [](char byte) { return is_space(byte) || is_punctuation(byte); });
  if (end == begin && end != text.end()) ++end;
  text = {end, text.end()};
  return {begin, end};
}

class wkt_parser {
 public:
  wkt_parser(std::string_view text, std::size_t line, scene& objects)
      : rest_(text), token_(take_token(rest_)), line_(line), objects_(objects) {}

  void read_geometry() {
    const bool multiple = accept("multipolygon");
    if (!multiple && !accept("polygon")) reject("POLYGON or MULTIPOLYGON");
    if (accept("z") || accept("m") || accept("zm")) throw bad_line(line_, only_2d);
    if (!multiple) {
      read_polygon();
    } else if (open_list()) {
      do read_polygon();
      while (list_goes_on());
    }
    if (!token_.empty()) reject("nothing after the last ')'");
  }

 private:
  static constexpr const char* only_2d = "a vertex has more than x and y; polygons must be 2D";

  void read_polygon() {
    if (!open_list()) return;
    read_ring(false);
    while (list_goes_on()) read_ring(true);
  }

  void read_ring(bool is_hole) {
    if (!accept("(")) reject("'('");
    const std::size_t first = objects_.numbers.size();
    do {
      read_number();
      read_number();
      if (!token_.empty() && !is_punctuation(token_.front()) &&
          parse_number(token_).fault == nullptr) {
        throw bad_line(line_, only_2d);
      }
    } while (list_goes_on());
    const ring outline{first, objects_.numbers.size() - first, is_hole};
    const std::size_t last = objects_.numbers.size() - 2;
    if (!are_alike(first, last) || !are_alike(first + 1, last + 1)) {
      throw bad_line(line_, "a ring does not end at its first vertex");
    }
    if (outline.number_count < 8) throw bad_line(line_, "a ring has fewer than three corners");
    objects_.rings.push_back(outline);
  }

  /// Equal as written, or once rounded. The engine closes any gap that rounding hides.
  [[nodiscard]] bool are_alike(std::size_t position, std::size_t other) const {
    const literal a = objects_.literal_at(position);
    const literal b = objects_.literal_at(other);
    return a.value == b.value || std::is_eq(compare(a, b));
  }

  void read_number() {
    if (token_.empty() || is_punctuation(token_.front())) reject("a coordinate");
    const parsed_literal parsed = parse_finite_number(token_);
    if (parsed.fault != nullptr) throw bad_line(line_, excerpt(token_) + " " + parsed.fault);
    objects_.append(parsed);
    token_ = take_token(rest_);
  }

  /// False for an empty list.
  bool open_list() {
    if (accept("(")) return true;
    if (!accept("empty")) reject("'(' or EMPTY");
    return false;
  }

  bool list_goes_on() {
    if (accept(",")) return true;
    if (!accept(")")) reject("',' or ')'");
    return false;
  }

  bool accept(std::string_view wanted) {
    if (token_.size() != wanted.size() || lower_case(token_) != wanted) return false;
    token_ = take_token(rest_);
    return true;
  }

  [[noreturn]] void reject(const std::string& expected) const {
    throw bad_line(line_, "expected " + expected + " in the WKT, but found " +
                              (token_.empty() ? "its end" : excerpt(token_)));
  }

  std::string_view rest_;
  std::string_view token_;
  std::size_t line_;
  scene& objects_;
};

}  // namespace

bool looks_like_wkt(std::string_view text) {
  constexpr std::array<std::string_view, 4> endings = {"point", "linestring", "polygon",
                                                       "collection"};
  const std::string type = lower_case(take_token(text));
  const std::string next = lower_case(take_token(text));
  return std::ranges::any_of(endings, [&](auto ending) { return type.ends_with(ending); }) &&
         (next == "(" || next == "empty" || next == "z" || next == "m" || next == "zm");
}

void append_wkt(std::string_view text, std::size_t line, scene& objects) {
  if (!text.empty()) wkt_parser(text, line, objects).read_geometry();
}

}  // namespace find_pairs
