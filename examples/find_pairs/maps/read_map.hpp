#pragma once

#include <string>

#include "find_pairs/maps/map_format.hpp"
#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

struct map_file {
  map_format format;
  std::string bytes;
  std::string path;
};

/// The features of one layer, through GDAL. It is handed bytes, and never a path. Throws a
/// `failure`.
scene read_map(map_file file, const read_settings& settings);

}  // namespace find_pairs
