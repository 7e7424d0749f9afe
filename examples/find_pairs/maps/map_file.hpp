#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/failure.hpp"

// The binary map formats, which GDAL reads. They are known by their contents, so that they may be
// gzipped, piped or named anything.
//
// GDAL often ends early without an error. So each format first gets an inspection of its own, which
// sees that its parts are whole and agree, and finds how many features GDAL must then deliver.

namespace find_pairs {

struct map_file;

struct map_format {
  const char* name;
  const char* driver;     ///< GDAL's.
  const char* extension;  ///< The one that the driver expects.
  void (*inspect)(map_file&);
};

struct map_file {
  const map_format* format;
  std::string path;
  std::map<std::string, std::string> parts;  ///< Their bytes, by extension.

  // What the inspection finds.
  std::optional<std::uint64_t> features = std::nullopt;
  std::optional<std::string> code_page = std::nullopt;  ///< For iconv, from a `.cpg`.
  std::vector<bool> number_columns = {};                ///< Those that GDAL is told are text.
  std::vector<std::string> notes = {};

  [[noreturn]] void reject(const std::string& cause) const;
};

/// Null for any other bytes.
const map_format* binary_map_format(std::string_view bytes);

// These throw a `failure`.
void inspect_shapefile(map_file& file);
void inspect_geopackage(map_file& file);
void inspect_flatgeobuf(map_file& file);

struct companion {
  std::string extension;
  std::string path;
};

/// The files beside a Shapefile that are part of it. None for a path that is not a `.shp`.
std::vector<companion> companions_of(const std::string& path);

}  // namespace find_pairs
