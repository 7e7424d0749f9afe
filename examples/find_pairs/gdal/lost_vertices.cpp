#include "find_pairs/gdal/lost_vertices.hpp"

#include <cpl_json.h>

#include <cstddef>
#include <string>

namespace find_pairs {
namespace {

/// Counts whatever stands where a position should, well formed or not.
std::size_t positions_in(const CPLJSONObject& value) {
  using type = CPLJSONObject::Type;
  if (!value.IsValid() || value.GetType() == type::Null) return 0;
  if (value.GetType() == type::Object) {
    return positions_in(value["geometry"]) + positions_in(value["geometries"]) +
           positions_in(value["coordinates"]);
  }
  if (value.GetType() != type::Array) return 1;
  const CPLJSONArray items = value.ToArray();
  std::size_t count = 0;
  for (int at = 0; at < items.Size(); ++at) {
    const CPLJSONObject item = items[at];
    const bool is_nested = item.GetType() == type::Array || item.GetType() == type::Object;
    if (at == 0 && !is_nested && item.GetType() != type::Null) return 1;
    count += positions_in(item);
  }
  return count;
}

std::size_t vertices_in(OGRGeometryH geometry) {
  if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) return 0;
  const int parts = OGR_G_GetGeometryCount(geometry);
  if (parts == 0) return static_cast<std::size_t>(OGR_G_GetPointCount(geometry));
  std::size_t count = 0;
  for (int at = 0; at < parts; ++at) count += vertices_in(OGR_G_GetGeometryRef(geometry, at));
  return count;
}

}  // namespace

bool has_lost_vertices(OGRFeatureH feature) {
  const char* const text = OGR_F_GetNativeData(feature);
  CPLJSONDocument native;
  return text != nullptr && native.LoadMemory(std::string(text)) &&
         positions_in(native.GetRoot()) > vertices_in(OGR_F_GetGeometryRef(feature));
}

}  // namespace find_pairs
