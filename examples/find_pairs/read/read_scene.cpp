#include "find_pairs/read/read_scene.hpp"

#include <optional>
#include <utility>

#include "find_pairs/maps/read_map.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/read_table.hpp"

namespace find_pairs {

scene read_scene(std::string bytes, const std::string& path, const read_settings& settings) {
  const std::string source = source_name(path);
  decoded_text input{unpacked(std::move(bytes), source), false};
  if (input.text.starts_with(saved_index_signature)) {
    throw failure(exit_code::bad_input,
                  source +
                      " is a saved index, which must be given as FILE, and not be piped or "
                      "gzipped; to set it against other objects, save both with --against");
  }
  try {
    std::optional<map_format> format = binary_map_format(input.text);
    if (!format) input = decoded(std::move(input.text), settings.encoding);
    if (!format && is_geojson(input.text)) format = map_format::geojson;
    if (format) return read_map({*format, std::move(input.text), path}, settings);
    if (settings.layer.name) {
      throw failure(exit_code::bad_usage,
                    settings.layer.flag + " is for map files, and " + source + " is a table");
    }
    return read_table(input, source, settings);
  } catch (const bad_line& fault) {
    throw fault.in({source});
  }
}

bool holds_objects(std::string bytes, const read_settings& settings) {
  try {
    bytes = unpacked(std::move(bytes), "");
    if (binary_map_format(bytes) || bytes.starts_with(saved_index_signature)) return true;
    const decoded_text input = decoded(std::move(bytes), settings.encoding);
    return is_geojson(input.text) || read_table(input, "", settings).size() != 0;
  } catch (const bad_line&) {
    return false;
  } catch (const failure&) {
    return false;
  }
}

}  // namespace find_pairs
