#pragma once

#include <ogr_api.h>

namespace find_pairs {

/// Whether a GeoJSON feature's text has positions that its geometry lacks. GDAL drops a malformed
/// ring or geometry, often with no error, or with one while it is reading an earlier feature.
/// Requires the open option NATIVE_DATA.
bool has_lost_vertices(OGRFeatureH feature);

}  // namespace find_pairs
