#pragma once

#include <string>
#include <string_view>

#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

// GeoJSON is read here, since GDAL's driver reorders features, rounds ids, and passes over what it
// does not know without an error.

namespace find_pairs {

/// Whether a text in UTF-8 begins as JSON does, and has GeoJSON's words.
bool is_geojson(std::string_view text);

/// The features of a collection, a feature or a geometry; or of several of those, one after another
/// or in an array. Throws `bad_line` if the JSON is none of these, and else a `failure`.
scene read_geojson(std::string_view text, const std::string& source, read_settings settings);

}  // namespace find_pairs
