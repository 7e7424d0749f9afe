#pragma once

#include <string>

#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// The objects in the bytes of a table, a map file, a mesh or a molecule, which came from `path`.
/// Throws a `failure` that names the file, the line and the cause, rather than guess at what has
/// two readings.
scene read_scene(std::string bytes, const std::string& path, const read_settings& settings = {});

/// Whether the bytes are a map file, a model, a saved index, or a table with an object in it.
bool holds_objects(std::string bytes, const read_settings& settings);

}  // namespace find_pairs
