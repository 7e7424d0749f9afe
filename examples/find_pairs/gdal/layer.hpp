#pragma once

#include <ogr_api.h>

#include <functional>

#include "find_pairs/gdal/complaints.hpp"
#include "find_pairs/maps/records.hpp"

namespace find_pairs {

/// Sends a layer's reference system, its fields and its features. Throws `std::runtime_error` if
/// the file is damaged.
void send_layer(OGRLayerH layer, bool is_shapefile, complaints& heard,
                const std::function<void(const record&)>& send);

}  // namespace find_pairs
