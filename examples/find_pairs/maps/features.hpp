#pragma once

#include <optional>
#include <string>

#include "find_pairs/maps/records.hpp"
#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// The objects in the map reader's answer, or nothing if that breaks off. Throws a `failure`.
std::optional<scene> read_features(record_reader& answer, const std::string& source,
                                   const read_settings& settings);

}  // namespace find_pairs
