#include "find_pairs/maps/read_map.hpp"

#include <csignal>
#include <utility>

#include "find_pairs/maps/features.hpp"
#include "find_pairs/maps/reader_process.hpp"
#include "find_pairs/read/bytes.hpp"

namespace find_pairs {
namespace {

scene through_gdal(map_file& file, const read_settings& settings) {
  const auto fault = [&](exit_code code, const std::string& cause) {
    return failure(code, source_name(file.path) + ": " + cause);
  };
  reader_process reader;
  if (!reader.has_started()) {
    throw fault(exit_code::file_error,
                std::string("reading ") + file.format->name +
                    " needs GDAL, and its reader find_pairs_gdal is missing; install GDAL "
                    "(Debian's libgdal-dev) and build again, as examples/run does");
  }
  reader.send(encoded(record{"open", file.format->driver, file.format->extension,
                             settings.layer.name.value_or("")}));
  std::uint64_t size = 0;
  for (auto& [extension, bytes] : file.parts) {
    size += bytes.size();
    record message{"file", extension, {}};
    message.back() = std::move(bytes);
    reader.send(encoded(message));
  }

  // A GeoPackage's layer may be a query that never ends.
  record_reader answer(reader.answer(), (std::uint64_t{1} << 26) + 64 * size);
  if (std::optional<scene> objects = read_features(answer, file, settings))
    return std::move(*objects);
  if (answer.is_past_limit()) {
    throw fault(exit_code::too_large, "its features come to over 64 times its size");
  }
  const int signal = std::feof(reader.answer()) != 0 ? reader.wait() : 0;
  if (signal == SIGXCPU) {
    throw fault(exit_code::too_large, "GDAL takes far too long for a file of this size");
  }
  throw fault(signal != 0 ? exit_code::bad_input : exit_code::file_error,
              "find_pairs_gdal stopped before the end of it" +
                  (signal != 0 ? ", with signal " + std::to_string(signal) : ""));
}

}  // namespace

scene read_map(map_file file, const read_settings& settings) {
  file.format->inspect(file);
  scene objects = through_gdal(file, settings);
  if (file.features.value_or(objects.size()) != objects.size()) {
    file.reject("it holds " + std::to_string(file.features.value_or(0)) +
                " features, but GDAL read " + std::to_string(objects.size()));
  }
  if (file.parts.contains("prj") && objects.system.name.empty()) {
    file.reject("its .prj is damaged or cut short; remove it if the reference system is unknown");
  }
  for (const std::string& note : file.notes)
    objects.notes.push_back(objects.source.name + ": " + note);
  return objects;
}

reference_system system_of_geojson(std::string_view crs, const std::string& source) {
  static constexpr map_format format{"a GeoJSON file's reference system", "GeoJSON", "geojson",
                                     nullptr};
  const auto has = [&](std::string_view text) { return crs.find(text) != std::string_view::npos; };
  if (has("CRS84\"") || has(":4326\"")) return reference_system::wgs84();
  map_file file{&format, source, {}};
  file.parts["geojson"] =
      R"({"type":"FeatureCollection","crs":)" + std::string(crs) + R"(,"features":[]})";
  reference_system found = through_gdal(file, {}).system;
  // GDAL falls back on WGS 84 for a name that it does not know.
  const bool is_fallback =
      found.code == reference_system::wgs84().code && !has("4326") && !has("4979") && !has("CRS84");
  return is_fallback ? reference_system() : found;
}

bool systems_differ(const scene& first, const scene& second) {
  if (!first.system.differs_from(second.system)) return false;
  if (first.system.definition.empty() == second.system.definition.empty()) return true;
  const scene& table = first.system.definition.empty() ? first : second;
  const scene& map = first.system.definition.empty() ? second : first;
  if (!table.system.code.starts_with("EPSG:") || map.system.code == reference_system::wgs84().code)
    return true;
  // PostGIS keeps the numbers of both registers in one column.
  for (const std::string authority : {"EPSG", "ESRI"}) {
    const reference_system meant =
        system_of_geojson(R"({"type":"name","properties":{"name":")" + authority +
                              table.system.code.substr(4) + "\"}}",
                          table.source.name);
    if (!meant.name.empty()) return meant.differs_from(map.system);
  }
  return true;
}

}  // namespace find_pairs
