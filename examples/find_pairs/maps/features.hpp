#pragma once

#include <optional>

#include "find_pairs/maps/map_file.hpp"
#include "find_pairs/maps/records.hpp"
#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// The objects in GDAL's answer about an inspected file, or nothing if that answer breaks off.
/// Throws a `failure`.
std::optional<scene> read_features(record_reader& answer, const map_file& file,
                                   const read_settings& settings);

}  // namespace find_pairs
