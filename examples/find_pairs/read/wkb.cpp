#include "find_pairs/read/wkb.hpp"

#include <bit>
#include <cmath>
#include <optional>
#include <string>

#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t heading_size = 5;

std::uint64_t integer_of(std::string_view bytes, bool is_big_endian) {
  return is_big_endian ? big_endian(bytes) : little_endian(bytes);
}

/// What the first bytes of a geometry say.
struct wkb_heading {
  bool is_big_endian;
  geometry_type type = geometry_type::point;
  std::size_t extra_ordinates;
  bool has_srid;
};

std::optional<wkb_heading> wkb_heading_of(std::string_view bytes) {
  if (bytes.size() < heading_size || (bytes[0] != 0 && bytes[0] != 1)) return std::nullopt;
  const bool is_big_endian = bytes[0] == 0;
  const std::uint64_t word = integer_of(bytes.substr(1, 4), is_big_endian);
  const std::uint64_t code = word % (1U << 29);
  const auto type = static_cast<geometry_type>(code % 1000);
  if (code >= 4000 || type < geometry_type::point || type > geometry_type::triangle) {
    return std::nullopt;
  }
  // ISO adds 1000 for Z and 2000 for M. EWKB sets the highest bit and the next.
  const std::uint64_t z_and_m = code / 1000 | word >> 31 | (word >> 29 & 2);
  return wkb_heading{is_big_endian, type, static_cast<std::size_t>(std::popcount(z_and_m)),
                     (word >> 29 & 1) != 0};
}

class wkb_parser {
 public:
  wkb_parser(std::string_view bytes, geometry_builder& into) : rest_(bytes), into_(into) {}

  void read_all() {
    read_geometry(geometry_type::collection, 0);
    if (!rest_.empty()) into_.reject("the WKB goes on after the end of its geometry");
  }

 private:
  void read_geometry(geometry_type parent, std::size_t depth) {
    using enum geometry_type;
    const std::optional<wkb_heading> own = wkb_heading_of(take(heading_size));
    if (!own) into_.reject("the WKB has an unknown byte order or type");
    format_ = *own;
    const geometry_type type = own->type;
    if (type > collection && type < surface) into_.reject_curves("curved type of WKB");
    if (parent == collection) {
      into_.require_nesting(depth);
    } else if (!may_hold(parent, type)) {
      into_.reject("a multi-geometry in the WKB holds one of another type");
    }
    if (own->has_srid) into_.set_srid(static_cast<std::int32_t>(take_integer(4)));
    if (parent != multi_polygon) into_.begin_area();
    if (type == point || type == line) {
      read_vertices(type == point ? 1 : take_integer(4));
      return into_.end_line();
    }
    const std::uint64_t count = take_integer(4);
    for (std::uint64_t at = 0; at < count; ++at) {
      if (type == polygon || type == triangle) {
        read_vertices(take_integer(4));
        into_.end_ring(at > 0);
      } else {
        read_geometry(type, depth + 1);
      }
    }
  }

  static bool may_hold(geometry_type parent, geometry_type member) {
    using enum geometry_type;
    if (parent == multi_point) return member == point;
    return parent == multi_line ? member == line : member == polygon || member == triangle;
  }

  void read_vertices(std::uint64_t count) {
    for (; count > 0; --count) {
      const auto x = std::bit_cast<double>(take_integer(8));
      const auto y = std::bit_cast<double>(take_integer(8));
      take(8 * format_.extra_ordinates);
      if (format_.type == geometry_type::point && std::isnan(x) && std::isnan(y)) return;  // empty
      if (!std::isfinite(x) || !std::isfinite(y)) into_.reject("a coordinate is not finite");
      if (format_.extra_ordinates > 0) into_.drop_ordinates();
      into_.add_vertex(literal_of(x), literal_of(y));
    }
  }

  std::uint64_t take_integer(std::size_t size) {
    return integer_of(take(size), format_.is_big_endian);
  }

  std::string_view take(std::size_t size) {
    if (rest_.size() < size) into_.reject("the WKB is cut short");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view rest_;
  geometry_builder& into_;
  wkb_heading format_{};
};

std::string_view without_hex_prefix(std::string_view text) {
  // PostgreSQL's COPY doubles the backslash in its text format.
  for (const std::string_view prefix : {"\\x", "\\\\x", "0x"}) {
    if (text.starts_with(prefix)) return text.substr(prefix.size());
  }
  return text;
}

/// The bytes of the pairs of hexadecimal digits that a text begins with.
std::string from_hex(std::string_view text) {
  const auto value_of = [](char digit) {
    const char letter = lower_case(digit);
    if (letter >= 'a' && letter <= 'f') return letter - 'a' + 10;
    return digit >= '0' && digit <= '9' ? digit - '0' : -1;
  };
  std::string bytes;
  bytes.reserve(text.size() / 2);
  for (; text.size() >= 2; text.remove_prefix(2)) {
    const int high = value_of(text[0]);
    const int low = value_of(text[1]);
    if (high < 0 || low < 0) break;
    bytes += static_cast<char>(16 * high + low);
  }
  return bytes;
}

}  // namespace

void read_wkb(std::string_view bytes, geometry_builder& into) {
  wkb_parser(bytes, into).read_all();
}

bool looks_like_hex_wkb(std::string_view text) {
  constexpr std::size_t shortest = heading_size + 4;
  const std::string start = from_hex(without_hex_prefix(text).substr(0, 2 * shortest));
  return start.size() == shortest && wkb_heading_of(start);
}

void read_hex_wkb(std::string_view text, geometry_builder& into) {
  text = without_hex_prefix(text);
  const std::string bytes = from_hex(text);
  if (2 * bytes.size() != text.size()) {
    into.reject("the WKB ends in " + excerpt(text.substr(2 * bytes.size())) +
                ", which is not pairs of hexadecimal digits");
  }
  read_wkb(bytes, into);
}

}  // namespace find_pairs
