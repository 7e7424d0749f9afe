#include "find_pairs/maps/geojson_geometry.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <utility>

#include "find_pairs/read/nearest_double.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// In the order of `geometry_type`.
constexpr std::array<std::string_view, 7> geojson_types{
    "point",           "linestring",   "polygon",           "multipoint",
    "multilinestring", "multipolygon", "geometrycollection"};

class geojson_parser {
 public:
  geojson_parser(geometry_builder& into, const std::function<void(const geojson_members&)>& see)
      : into_(into), see_(see) {}

  void read_geometry(json_value value, std::size_t depth) {
    using enum geometry_type;
    if (value.type() == json_type::null) return;
    into_.require_nesting(depth);
    const geojson_members own(value);
    if (!own.is_geometry()) {
      reject(own.type.empty() ? excerpt(value.text) + " has no type"
                              : "GeoJSON has no geometry of the type " + excerpt(own.type));
    }
    see_(own);
    const auto type = static_cast<geometry_type>(std::ranges::find(geojson_types, own.type) -
                                                 geojson_types.begin() + 1);
    const json_value parts = type == collection ? own.geometries : own.coordinates;
    const json_value misplaced = type == collection ? own.coordinates : own.geometries;
    if (parts.text.empty() || misplaced.type() != json_type::null) {
      reject("a " + own.type + " needs " + (type == collection ? "geometries" : "coordinates") +
             " alone");
    }
    into_.begin_area();
    if (type == point) return read_point(parts);
    if (type == line) return read_line(parts);
    if (type == polygon) return read_polygon(parts);
    read_list(parts, [&](json_value part) {
      if (type == collection) return read_geometry(part, depth + 1);
      if (type == multi_point) return read_point(part);
      type == multi_line ? read_line(part) : read_polygon(part);
    });
  }

 private:
  /// An empty point is written as null, as [], or with null or NaN for each number.
  void read_point(json_value position) {
    bool is_empty = true;
    read_list(position, [&](json_value number) {
      is_empty = is_empty && (number.type() == json_type::null || is_word(number.text, "nan"));
    });
    if (!is_empty) read_vertex(position);
    into_.end_line();
  }

  void read_line(json_value positions) {
    read_list(positions, [&](json_value position) { read_vertex(position); });
    into_.end_line();
  }

  void read_polygon(json_value rings) {
    bool is_hole = false;
    read_list(rings, [&](json_value ring) {
      read_list(ring, [&](json_value position) { read_vertex(position); });
      into_.end_ring(std::exchange(is_hole, true));
    });
  }

  void read_vertex(json_value position) {
    std::array<literal, 2> place;
    std::size_t count = 0;
    read_list(position, [&](json_value number) {
      const bool is_unknown_height = count >= 2 && number.type() == json_type::null;
      if (number.type() != json_type::number && !is_unknown_height) {
        reject(excerpt(number.text) + " is not a number");
      }
      if (count < 2) place[count] = read_number(number.text);
      ++count;
    });
    if (count < 2) reject(excerpt(position.text) + " is not a position");
    if (count > 2) into_.drop_ordinates();
    into_.add_vertex(place[0], place[1]);
  }

  /// Coordinates are doubles, as in the other map formats, so that converting a file changes no
  /// pair.
  literal read_number(std::string_view text) {
    const std::string_view size =
        text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    const std::optional<decimal> written = scan_decimal(size);
    const double nearest = written ? nearest_double(size, *written) : NAN;
    if (!written || !std::isfinite(nearest)) reject(excerpt(text) + " is not a finite number");
    if (!has_digits_of(nearest, size, *written)) {
      into_.note_once("digits", "the coordinate " + excerpt(text) +
                                    " has more digits than a double, so it and its like are "
                                    "rounded; a table of WKT keeps them");
    }
    return literal_of(text.starts_with('-') ? -nearest : nearest);
  }

  template <std::invocable<json_value> Read>
  void read_list(json_value list, const Read& read_item) {
    if (list.type() != json_type::array && list.type() != json_type::null) {
      reject(excerpt(list.text) + " stands where a list should");
    }
    for (json_cursor item(list); item.next();) read_item(item.value());
  }

  [[noreturn]] void reject(const std::string& cause) const {
    into_.reject("its type or its coordinates are malformed: " + cause);
  }

  geometry_builder& into_;
  const std::function<void(const geojson_members&)>& see_;
};

}  // namespace

geojson_members::geojson_members(json_value object) {
  if (object.type() != json_type::object) return;
  json_value named_type;
  const std::array<std::pair<std::string_view, json_value*>, 9> known{
      {{"type", &named_type},
       {"features", &features},
       {"geometry", &geometry},
       {"geometries", &geometries},
       {"coordinates", &coordinates},
       {"properties", &properties},
       {"id", &id},
       {"crs", &crs},
       {"place", &place}}};
  for (json_cursor member(object); member.next();) {
    const std::string name = member.key().unquoted();
    const auto slot =
        std::ranges::find_if(known, [&](const auto& each) { return is_word(name, each.first); });
    if (slot == known.end()) {
      if (foreign.empty() && name != "bbox") foreign = name;
    } else if (slot->second->text.empty()) {
      *slot->second = member.value();
    } else if (slot->second->text != member.value().text) {
      repeated = name;
    }
  }
  type = lower_case(named_type.unquoted());
}

bool geojson_members::is_geometry() const { return std::ranges::count(geojson_types, type) != 0; }

void read_geojson_geometry(json_value geometry, geometry_builder& into,
                           const std::function<void(const geojson_members&)>& see) {
  geojson_parser(into, see).read_geometry(geometry, 0);
}

}  // namespace find_pairs
