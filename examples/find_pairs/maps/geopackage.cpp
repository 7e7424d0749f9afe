#include <cstdio>
#include <filesystem>
#include <string>

#include "find_pairs/maps/map_file.hpp"
#include "find_pairs/read/bytes.hpp"

// A GeoPackage is an SQLite database. GDAL is handed its bytes alone, and so cannot see the files
// in which SQLite keeps the state of a write that has not ended.

namespace find_pairs {
namespace {

/// SQLite ends a write by removing such a file, by emptying it, or by zeroing its header.
bool is_live(const std::string& log) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(log, missing)) return false;
  return load(log, 28).find_first_not_of('\0') != std::string::npos;
}

void require_no_open_write(map_file& file, bool keeps_log) {
  std::error_code has_no_name;
  const std::string real =
      std::filesystem::canonical(file.path == "-" ? "/dev/stdin" : file.path, has_no_name).string();
  for (const std::string& path : {file.path, has_no_name ? file.path : real}) {
    for (const char* suffix : {"-wal", "-journal"}) {
      if (!is_live(path + suffix)) continue;
      file.reject("a write to it has not ended, as " + path + suffix +
                  " shows; close the program that has it open, or open and close it once in one "
                  "that may write, as `ogrinfo FILE` does");
    }
  }
  if (keeps_log && (has_no_name || std::filesystem::hard_link_count(real, has_no_name) != 1)) {
    file.notes.emplace_back(
        "it keeps recent changes in a -wal file, which cannot be found by this name; any there are "
        "not read");
  }
}

}  // namespace

void inspect_geopackage(map_file& file) {
  std::string& bytes = file.parts.at("gpkg");
  if (bytes.size() < 100) file.reject("it is cut short within its header");
  const auto number_at = [&](std::size_t at, std::size_t size) {
    return big_endian(std::string_view(bytes).substr(at, size));
  };
  require_no_open_write(file, bytes[18] == 2);
  bytes[18] = bytes[19] = 1;  // or SQLite would look for the log

  const std::uint64_t page = number_at(16, 2) <= 1 ? 65536 : number_at(16, 2);
  const bool states_pages = number_at(24, 4) == number_at(92, 4);
  const std::uint64_t needed =
      page * (states_pages ? number_at(28, 4) : (bytes.size() + page - 1) / page);
  if (bytes.size() < needed) {
    file.reject("it is cut short: it has " + std::to_string(bytes.size()) + " bytes, and needs " +
                std::to_string(needed));
  }
  if (bytes.find("gpkg_contents") == std::string::npos) {
    file.reject(
        "this is an SQLite database, but no GeoPackage; if it is SpatiaLite, convert it with "
        "`ogr2ogr out.gpkg FILE`, from the package gdal-bin");
  }
}

}  // namespace find_pairs
