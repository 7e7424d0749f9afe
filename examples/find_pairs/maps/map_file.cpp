#include "find_pairs/maps/map_file.hpp"

#include <filesystem>
#include <utility>

#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

void map_file::reject(const std::string& cause) const {
  throw bad_file_in(source_name(path), cause);
}

const map_format* binary_map_format(std::string_view bytes) {
  using namespace std::string_view_literals;
  static constexpr map_format shapefile{"a Shapefile", "ESRI Shapefile", "shp", inspect_shapefile};
  static constexpr map_format geopackage{"a GeoPackage", "GPKG", "gpkg", inspect_geopackage};
  static constexpr map_format flatgeobuf{"FlatGeobuf", "FlatGeobuf", "fgb", inspect_flatgeobuf};
  // The word after a Shapefile's mark is unused, and tells it from a text in UTF-32.
  if (bytes.starts_with("\0\0\x27\x0a\0\0\0\0"sv) ||
      (bytes.starts_with("\0\0\x27\x0a"sv) && bytes.size() >= 32 &&
       bytes.substr(28, 4) == "\xe8\x03\0\0"sv)) {
    return &shapefile;
  }
  if (bytes.starts_with("SQLite format 3\0"sv)) return &geopackage;
  return bytes.starts_with("fgb\x03"sv) ? &flatgeobuf : nullptr;
}

std::vector<companion> companions_of(const std::string& path) {
  std::filesystem::path beside = path;
  if (!is_word(beside.extension().string(), ".shp")) return {};
  std::vector<companion> found;
  for (const auto& [lower, upper] : {std::pair("shx", "SHX"), std::pair("dbf", "DBF"),
                                     std::pair("prj", "PRJ"), std::pair("cpg", "CPG")}) {
    for (const char* extension : {lower, upper}) {
      // A link that leads nowhere counts, so that reading it fails. A pipe could never end.
      std::error_code missing;
      beside.replace_extension(extension);
      const bool is_broken =
          std::filesystem::is_symlink(beside, missing) && !std::filesystem::exists(beside, missing);
      if (!is_broken && !std::filesystem::is_regular_file(beside, missing)) continue;
      found.push_back({lower, beside.string()});
      break;
    }
  }
  return found;
}

}  // namespace find_pairs
