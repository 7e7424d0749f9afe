#pragma once

#include <functional>
#include <string>

#include "find_pairs/read/geometry_builder.hpp"
#include "find_pairs/read/json.hpp"

namespace find_pairs {

/// The members of an object that GeoJSON gives a meaning, in whatever order and case they come.
struct geojson_members {
  explicit geojson_members(json_value object);

  /// Whether its type is one of the seven of geometries.
  [[nodiscard]] bool is_geometry() const;

  std::string type;  ///< In lower case.
  json_value features, geometry, geometries, coordinates, properties, id, crs;
  json_value place;      ///< Where JSON-FG keeps a geometry that is not in WGS 84.
  std::string repeated;  ///< The name of one of these that comes twice, or nothing.
  std::string foreign;   ///< The name of the first other member, or nothing. A `bbox` is none.
};

/// Reads a geometry, or nothing for null. `see` is shown each object in it. Throws `bad_line`.
void read_geojson_geometry(json_value geometry, geometry_builder& into,
                           const std::function<void(const geojson_members&)>& see);

}  // namespace find_pairs
