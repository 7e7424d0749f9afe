#include "find_pairs/maps/map_format.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "find_pairs/read/text.hpp"

namespace find_pairs {

map_facts facts_of(map_format format) {
  const std::array<map_facts, 4> all{{{"GeoJSON", "GeoJSON", "geojson"},
                                      {"a Shapefile", "ESRI Shapefile", "shp"},
                                      {"a GeoPackage", "GPKG", "gpkg"},
                                      {"FlatGeobuf", "FlatGeobuf", "fgb"}}};
  return all[static_cast<std::size_t>(format)];
}

std::optional<map_format> binary_map_format(std::string_view bytes) {
  using namespace std::string_view_literals;
  // The second mark is the version, and tells this from a line end in UTF-32.
  if (bytes.starts_with("\0\0\x27\x0a"sv) && bytes.size() >= 32 &&
      bytes.substr(28, 4) == "\xe8\x03\0\0"sv) {
    return map_format::shapefile;
  }
  if (bytes.starts_with("SQLite format 3\0"sv)) return map_format::geopackage;
  if (bytes.starts_with("fgb\x03"sv)) return map_format::flatgeobuf;
  return std::nullopt;
}

bool is_geojson(std::string_view text) {
  constexpr std::string_view spaces = " \t\r\n\x1e";
  const auto take = [&](char wanted) {
    text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
    return text.starts_with(wanted);
  };
  if (!take('{')) return false;
  text.remove_prefix(1);
  const auto has = [&](std::string_view key) { return text.find(key) != std::string_view::npos; };
  return take('"') && has("\"type\"") &&
         (has("\"features\"") || has("\"geometry\"") || has("\"coordinates\"") ||
          has("\"geometries\""));
}

std::vector<companion> companions_of(const std::string& path) {
  std::filesystem::path beside = path;
  if (!is_word(beside.extension().string(), ".shp")) return {};
  std::vector<companion> found;
  for (const auto& [lower, upper] : {std::pair("shx", "SHX"), std::pair("dbf", "DBF"),
                                     std::pair("prj", "PRJ"), std::pair("cpg", "CPG")}) {
    for (const char* extension : {lower, upper}) {
      std::error_code missing;
      if (!std::filesystem::is_regular_file(beside.replace_extension(extension), missing)) continue;
      found.push_back({lower, beside.string()});
      break;
    }
  }
  return found;
}

}  // namespace find_pairs
