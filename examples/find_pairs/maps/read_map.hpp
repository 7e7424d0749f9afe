#pragma once

#include <string>
#include <string_view>

#include "find_pairs/maps/map_file.hpp"
#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

// What is asked of GDAL. It is handed bytes, and never a path. These throw a `failure`.

namespace find_pairs {

/// The features of one layer.
scene read_map(map_file file, const read_settings& settings);

/// The system that a GeoJSON `crs` member names, or an empty one if GDAL does not know it. WGS 84
/// needs no GDAL. `source` is for messages.
reference_system system_of_geojson(std::string_view crs, const std::string& source);

/// Whether two systems differ. A database's SRID is only a number, so GDAL is asked what it means
/// before it is held to differ from a map's system.
bool systems_differ(const scene& first, const scene& second);

}  // namespace find_pairs
