#include "find_pairs/read/read_scene.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "find_pairs/maps/geojson.hpp"
#include "find_pairs/maps/read_map.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/foreign_formats.hpp"
#include "find_pairs/read/read_table.hpp"

namespace find_pairs {
namespace {

void require_no_layer(const std::string& source, const read_settings& settings) {
  if (!settings.layer.name) return;
  throw failure(exit_code::bad_usage,
                settings.layer.flag + " is for map files, and " + source + " is none");
}

scene read_as_model(const model_file& file, const read_settings& settings) {
  if (settings.read_model == nullptr)
    throw bad_file_in(file.source, "this is a mesh or a molecule, which only find_pairs reads");
  require_no_layer(file.source, settings);
  return settings.read_model(file, settings);
}

/// A table's title may look like the start of another format, so those are tried after it.
scene read_text(std::string bytes, const std::string& path, const read_settings& settings) {
  const std::string source = source_name(path);
  const bool is_text = !is_binary(bytes);
  decoded_text input;
  const auto as_other_format = [&]() -> std::optional<scene> {
    if (const auto format = text_model_format(input.text, path))
      return read_as_model({*format, input.text, source, input.encoding_is_known}, settings);
    refuse_text_format(input.text, source);
    return std::nullopt;
  };
  const auto refuse_binary = [&] {
    if (is_text) return;
    throw bad_file_in(source,
                      "this is binary data in an unknown format; --help lists those that are read");
  };
  try {
    input = decoded(std::move(bytes), settings.encoding);
  } catch (const bad_line& fault) {
    refuse_binary();
    throw fault.in({source});
  }
  try {
    if (is_geojson(input.text)) return read_geojson(input.text, source, settings);
    require_no_layer(source, settings);
    scene objects = read_table(input, source, settings);
    // An XYZ file's comment may name its columns, as a header would.
    if (objects.kind == object_kind::points3d &&
        text_model_format(input.text, "") == model_format::xyz)
      return read_as_model({model_format::xyz, input.text, source, input.encoding_is_known},
                           settings);
    if (!objects.numbers.empty() || objects.skipped.ids.empty()) return objects;
    if (std::optional<scene> model = as_other_format()) return std::move(*model);
    refuse_binary();
    return objects;
  } catch (const bad_line& fault) {
    if (std::optional<scene> model = as_other_format()) return std::move(*model);
    if (dynamic_cast<const past_limit*>(&fault) == nullptr) refuse_binary();
    throw fault.in({source});
  }
}

/// An object with no geometry is allowed, but it is also what a reader's silent failure looks like.
void note_empty_objects(scene& objects) {
  std::size_t count = 0;
  std::size_t first = 0;
  for (std::size_t id = 0; id < objects.size(); ++id) {
    if (objects.numbers_of(id).empty() && !objects.objects[id].is_skipped && count++ == 0)
      first = id;
  }
  if (count == 0) return;
  objects.note(objects.objects[first].line, count == 1
                                                ? "this object has no geometry, and meets nothing"
                                                : "this object and " + std::to_string(count - 1) +
                                                      " more have no geometry, and meet nothing");
}

/// An edge from 179° to -179° is meant to be short, but in the plane it runs round the world. One
/// of the full 360° is meant so, as along the foot of Antarctica.
void note_antimeridian(scene& objects) {
  for (std::size_t id = 0; id < objects.size(); ++id) {
    for (const chain& run : objects.chains_of(id)) {
      const auto numbers = objects.numbers_of(run);
      for (std::size_t at = 2; at < numbers.size(); at += 2) {
        const double from = numbers[at - 2].nearest;
        const double to = numbers[at].nearest;
        if (std::abs(to - from) <= 180 || std::abs(to - from) >= 360 ||
            std::max(std::abs(from), std::abs(to)) > 180)
          continue;
        return objects.note(objects.objects[id].line,
                            "an edge spans over 180 degrees of longitude, and is not taken to "
                            "cross the antimeridian; `ogr2ogr -wrapdateline` cuts such edges");
      }
    }
  }
}

}  // namespace

scene read_scene(std::string bytes, const std::string& path, const read_settings& settings) {
  const std::string source = source_name(path);
  bytes = unpacked(std::move(bytes), source);
  scene objects;
  if (const map_format* format = binary_map_format(bytes)) {
    map_file file{format, path, {}};
    file.parts[format->extension] = std::move(bytes);
    objects = read_map(std::move(file), settings);
  } else {
    refuse_binary_format(bytes, source);
    const std::optional<model_format> model = binary_model_format(bytes, path);
    objects = model ? read_as_model({*model, bytes, source}, settings)
                    : read_text(std::move(bytes), path, settings);
  }
  if (objects.kind == object_kind::geometries) note_empty_objects(objects);
  if (objects.system.is_geographic) note_antimeridian(objects);
  return objects;
}

bool holds_objects(std::string bytes, const read_settings& settings) {
  try {
    bytes = unpacked(std::move(bytes), "");
    if (binary_map_format(bytes) != nullptr || bytes.starts_with(saved_index_signature) ||
        binary_model_format(bytes, ""))
      return true;
    const decoded_text input = decoded(std::move(bytes), settings.encoding);
    return is_geojson(input.text) || text_model_format(input.text, "") ||
           read_table(input, "", settings).size() != 0;
  } catch (const bad_line&) {
    return false;
  } catch (const failure&) {
    return false;
  }
}

}  // namespace find_pairs
