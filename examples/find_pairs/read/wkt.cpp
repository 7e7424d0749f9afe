#include "find_pairs/read/wkt.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <optional>
#include <string>
#include <utility>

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

struct type_name {
  std::string_view word;
  std::optional<geometry_type> type;  ///< None for a curve.
};

constexpr std::array<type_name, 17> type_names{{
    {"polygon", geometry_type::polygon},
    {"multipolygon", geometry_type::multi_polygon},
    {"point", geometry_type::point},
    {"multipoint", geometry_type::multi_point},
    {"linestring", geometry_type::line},
    {"linearring", geometry_type::line},
    {"multilinestring", geometry_type::multi_line},
    {"geometrycollection", geometry_type::collection},
    {"geomcollection", geometry_type::collection},
    {"triangle", geometry_type::triangle},
    {"tin", geometry_type::triangulation},
    {"polyhedralsurface", geometry_type::surface},
    {"circularstring", std::nullopt},
    {"compoundcurve", std::nullopt},
    {"curvepolygon", std::nullopt},
    {"multicurve", std::nullopt},
    {"multisurface", std::nullopt},
}};

bool names_ordinates(std::string_view word) {
  return is_word(word, "z") || is_word(word, "m") || is_word(word, "zm");
}

/// Takes a type off the text, with any Z or M, joined to it or not. Puts those in `tagged`.
const type_name* take_type(std::string_view& text, std::string& tagged) {
  const std::string_view word = take_token(text);
  const auto found = std::ranges::find_if(type_names, [&](const type_name& known) {
    const std::size_t size = known.word.size();
    return is_word(word.substr(0, size), known.word) &&
           (word.size() == size || names_ordinates(word.substr(size)));
  });
  if (found == type_names.end()) return nullptr;
  tagged = word.substr(found->word.size());
  std::string_view rest = text;
  if (const std::string_view tag = take_token(rest); names_ordinates(tag)) {
    tagged += tag;
    text = rest;
  }
  return &*found;
}

class wkt_parser {
 public:
  wkt_parser(std::string_view text, geometry_builder& into) : into_(into) { move_to(text); }

  void read_all() {
    read_geometry(0);
    if (!token_.empty()) reject("nothing after the last ')'");
  }

 private:
  void read_geometry(std::size_t depth) {
    using enum geometry_type;
    into_.require_nesting(depth);
    std::string_view rest = from_token_;
    const type_name* const named = take_type(rest, tagged_);
    if (named == nullptr) reject("a type such as POINT, LINESTRING or POLYGON");
    if (!named->type) into_.reject_curves(std::string(token_));
    const geometry_type type = *named->type;
    move_to(rest);
    into_.begin_area();
    ordinates_ = 0;
    if (type == point) return read_point();
    if (type == line) return read_line();
    if (type == polygon || type == triangle) return read_polygon();
    read_list([&] {
      if (type == collection) return read_geometry(depth + 1);
      if (type == multi_line) return read_line();
      if (type == multi_point) return read_member_point();
      if (type != multi_polygon) into_.begin_area();
      read_polygon();
    });
  }

  void read_point() {
    if (!open_list()) return;
    // GEOS and others write an empty point so.
    const bool is_empty = accept("nan");
    if (!is_empty) read_vertex();
    while (is_empty && accept("nan")) continue;
    if (!accept(")")) reject("')'");
    into_.end_line();
  }

  /// A multi-point's members come with parentheses or without.
  void read_member_point() {
    if (token_ == "(" || is_word(token_, "empty")) return read_point();
    read_vertex();
    into_.end_line();
  }

  /// Extra numbers with no Z or M to announce them are a lost comma, if the chain lacks vertices.
  void read_vertices(std::size_t fewest) {
    std::size_t count = 0;
    read_list([&] {
      read_vertex();
      ++count;
    });
    if (count == 0 || count >= fewest || ordinates_ <= 2 + tagged_.size()) return;
    into_.reject("a vertex has " + std::to_string(ordinates_) +
                 " numbers, and the line or ring has too few vertices; a comma may be missing");
  }

  void read_line() {
    read_vertices(2);
    into_.end_line();
  }

  void read_polygon() {
    bool is_hole = false;
    read_list([&] {
      read_vertices(3);
      into_.end_ring(std::exchange(is_hole, true));
    });
  }

  /// All vertices of a geometry have equally many numbers, so a lost comma does not pass for a Z.
  void read_vertex() {
    const literal x = read_number();
    const literal y = read_number();
    std::size_t ordinates = 2;
    for (; ordinates < 4 && !at_punctuation(); ++ordinates) {
      if (accept("nan") || accept("null")) continue;
      const literal extra = read_number();
      if (ordinates == 2 && !is_word(tagged_, "m")) into_.add_height(extra);
    }
    if (ordinates_ != 0 && ordinates != ordinates_) {
      into_.reject("a vertex has " + std::to_string(ordinates) +
                   " numbers, but the one before has " + std::to_string(ordinates_));
    }
    ordinates_ = ordinates;
    if (ordinates > 2) into_.drop_ordinates();
    into_.add_vertex(x, y);
  }

  literal read_number() {
    if (at_punctuation()) reject("a coordinate");
    const parsed_literal parsed = parse_finite_number(token_);
    if (parsed.fault != nullptr) into_.reject(excerpt(token_) + " " + parsed.fault);
    move_to(after_token_);
    return {parsed.value, parsed.written};
  }

  template <std::invocable Read>
  void read_list(const Read& read_item) {
    if (!open_list()) return;
    do read_item();
    while (accept(","));
    if (!accept(")")) reject("',' or ')'");
  }

  /// False for an empty list, which is written EMPTY or "()".
  bool open_list() {
    if (accept("(")) return !accept(")");
    if (!accept("empty")) reject("'(' or EMPTY");
    return false;
  }

  [[nodiscard]] bool at_punctuation() const {
    return token_.empty() || is_punctuation(token_.front());
  }

  bool accept(std::string_view wanted) {
    if (!is_word(token_, wanted)) return false;
    move_to(after_token_);
    return true;
  }

  void move_to(std::string_view text) {
    from_token_ = after_token_ = text;
    token_ = take_token(after_token_);
  }

  [[noreturn]] void reject(const std::string& expected) const {
    into_.reject("expected " + expected + " in the WKT, but found " +
                 (token_.empty() ? "its end" : excerpt(token_)));
  }

  geometry_builder& into_;
  std::string_view token_;
  std::string_view from_token_;
  std::string_view after_token_;
  std::size_t ordinates_ = 0;
  std::string tagged_;  // the Z or M after the type
};

constexpr std::string_view srid_key = "srid=";

}  // namespace

std::size_t srid_prefix_length(std::string_view text) {
  if (!is_word(text.substr(0, srid_key.size()), srid_key)) return 0;
  const std::size_t end = text.find_first_not_of("-0123456789", srid_key.size());
  return end != std::string_view::npos && text[end] == ';' ? end + 1 : 0;
}

bool looks_like_wkt(std::string_view text) {
  text =
      text.substr(0, std::size_t{1} << 20);  // so that one huge word is not scanned again and again
  text.remove_prefix(srid_prefix_length(text));
  if (std::string tagged; take_type(text, tagged) == nullptr) return false;
  const std::string_view next = take_token(text);
  return next == "(" || is_word(next, "empty");
}

void read_wkt(std::string_view text, geometry_builder& into) {
  if (const std::size_t length = srid_prefix_length(text)) {
    std::int32_t srid = 0;
    const char* const end = &text[length - 1];
    const auto [past, fault] = std::from_chars(&text[srid_key.size()], end, srid);
    if (past != end || fault != std::errc()) {
      into.reject(excerpt(text.substr(0, length)) + " names no reference system");
    }
    into.set_srid(srid);
    text.remove_prefix(length);
  }
  wkt_parser(text, into).read_all();
}

}  // namespace find_pairs
