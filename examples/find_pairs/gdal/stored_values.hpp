#pragma once

#include <gdal.h>

#include <string>
#include <vector>

namespace find_pairs {

/// Notes on the columns of a GeoPackage's layer that hold values which GDAL changes as it reads
/// them. SQLite stores any value in any column, and GDAL casts it to the column's declared type.
std::vector<std::string> notes_on_stored_values(GDALDatasetH geopackage, OGRLayerH layer);

}  // namespace find_pairs
