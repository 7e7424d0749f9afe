#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Map files are known by their contents, so that they may be gzipped, piped or named anything.

namespace find_pairs {

enum class map_format { geojson, shapefile, geopackage, flatgeobuf };

struct map_facts {
  std::string name;
  std::string driver;     ///< GDAL's.
  std::string extension;  ///< The one that the driver expects.
};

map_facts facts_of(map_format format);

std::optional<map_format> binary_map_format(std::string_view bytes);

/// For a text in UTF-8.
bool is_geojson(std::string_view text);

struct companion {
  std::string extension;
  std::string path;
};

/// The regular files beside a Shapefile that are part of it. None for a path that is not a `.shp`.
std::vector<companion> companions_of(const std::string& path);

}  // namespace find_pairs
