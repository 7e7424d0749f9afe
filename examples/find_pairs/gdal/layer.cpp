#include "find_pairs/gdal/layer.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <memory>
#include <stdexcept>
#include <string>

#include "find_pairs/gdal/complaints.hpp"
#include "find_pairs/gdal/lost_vertices.hpp"

namespace find_pairs {
namespace {

std::string text_of(const char* text) { return text == nullptr ? "" : text; }

record system_of(OGRLayerH layer) {
  const OGRSpatialReferenceH declared = OGR_L_GetSpatialRef(layer);
  // A GeoPackage has to name a system, and has two for when there is none.
  if (declared == nullptr || text_of(OSRGetName(declared)).starts_with("Undefined ")) {
    return {"system", "", "", "", ""};
  }
  const std::unique_ptr<void, decltype(&OSRRelease)> flat(OSRClone(declared), OSRRelease);
  OSRDemoteTo2D(flat.get(), nullptr);
  std::string code = text_of(OSRGetAuthorityName(flat.get(), nullptr)) + ":" +
                     text_of(OSRGetAuthorityCode(flat.get(), nullptr));
  if (code == "OGC:CRS84") code = "EPSG:4326";  // files put the longitude first in both
  if (code.ends_with(':')) code.clear();
  char* definition = nullptr;
  OSRExportToProj4(flat.get(), &definition);
  const std::unique_ptr<char, decltype(&VSIFree)> owned(definition, VSIFree);
  const std::string name = text_of(OSRGetName(flat.get()));
  return {"system", name + " (" + (code.empty() ? text_of(definition) : code) + ")", code,
          text_of(definition), OSRIsGeographic(flat.get()) != 0 ? "geographic" : ""};
}

/// A GeoPackage's key is a column like any other to its users.
bool has_key_column(OGRLayerH layer) {
  const std::string name = text_of(OGR_L_GetFIDColumn(layer));
  return !name.empty() && OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), name.c_str()) < 0;
}

/// As its .cpg says, or else its .dbf.
std::string code_page_of(OGRLayerH shapefile) {
  const char* const stated = GDALGetMetadataItem(shapefile, "ENCODING_FROM_CPG", "SHAPEFILE");
  if (stated != nullptr) return stated;
  return text_of(GDALGetMetadataItem(shapefile, "ENCODING_FROM_LDID", "SHAPEFILE"));
}

record fields_of(OGRLayerH layer, bool is_shapefile) {
  record fields{"fields", is_shapefile ? code_page_of(layer) : "UTF-8"};
  const OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
  for (int at = 0; at < OGR_FD_GetFieldCount(schema); ++at) {
    fields.push_back(text_of(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(schema, at))));
  }
  if (has_key_column(layer)) fields.push_back(text_of(OGR_L_GetFIDColumn(layer)));
  return fields;
}

std::string wkb_of(OGRGeometryH geometry) {
  if (geometry == nullptr) return {};
  std::string bytes(OGR_G_WkbSizeEx(geometry), '\0');
  OGR_G_ExportToIsoWkb(geometry, wkbNDR, reinterpret_cast<unsigned char*>(bytes.data()));
  return bytes;
}

/// A Shapefile pads a real with zeros, so that 7 would be another group than in any other format.
std::string attribute_of(OGRFeatureH feature, int field) {
  if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return {};
  const OGRFieldDefnH column = OGR_F_GetFieldDefnRef(feature, field);
  if (OGR_Fld_GetType(column) == OFTReal && OGR_Fld_GetWidth(column) != 0) {
    return CPLSPrintf("%.15g", OGR_F_GetFieldAsDouble(feature, field));
  }
  return text_of(OGR_F_GetFieldAsString(feature, field));
}

}  // namespace

void send_layer(OGRLayerH layer, bool is_shapefile,
                const std::function<void(const record&)>& send) {
  complaints heard;
  send(system_of(layer));
  send(fields_of(layer, is_shapefile));
  const bool has_key = has_key_column(layer);
  heard.take();
  for (GIntBig position = 0;; ++position) {
    const std::unique_ptr<void, decltype(&OGR_F_Destroy)> feature(OGR_L_GetNextFeature(layer),
                                                                  OGR_F_Destroy);
    std::string fault = heard.take();
    if (!feature && fault.empty()) return;
    if (!feature) throw std::runtime_error("it is damaged or cut short; " + fault);
    if (OGR_F_GetNativeData(feature.get()) != nullptr) {
      fault = has_lost_vertices(feature.get()) ? "its type or its coordinates are malformed" : "";
    }
    const GIntBig key = OGR_F_GetFID(feature.get());
    for (; is_shapefile && position < key; ++position) send({"gap"});
    record found{"feature", fault, wkb_of(OGR_F_GetGeometryRef(feature.get()))};
    for (int field = 0; field < OGR_F_GetFieldCount(feature.get()); ++field) {
      found.push_back(attribute_of(feature.get(), field));
    }
    if (has_key) found.push_back(std::to_string(key));
    send(found);
  }
}

}  // namespace find_pairs
