#include "find_pairs/gdal/layer.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <array>
#include <charconv>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>

#include "find_pairs/gdal/complaints.hpp"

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

record fields_of(OGRLayerH layer, bool is_shapefile) {
  record fields{"fields",
                is_shapefile
                    ? text_of(GDALGetMetadataItem(layer, "ENCODING_FROM_LDID", "SHAPEFILE"))
                    : "UTF-8",
                ""};
  const OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
  for (int at = 0; at < OGR_FD_GetFieldCount(schema); ++at) {
    const OGRFieldDefnH field = OGR_FD_GetFieldDefn(schema, at);
    fields[2] += OGR_Fld_GetType(field) == OFTReal ? number_field : text_field;
    fields.push_back(text_of(OGR_Fld_GetNameRef(field)));
  }
  if (has_key_column(layer)) {
    fields[2] += key_field;
    fields.push_back(text_of(OGR_L_GetFIDColumn(layer)));
  }
  return fields;
}

std::string wkb_of(OGRGeometryH geometry) {
  if (geometry == nullptr) return {};
  std::string bytes(OGR_G_WkbSizeEx(geometry), '\0');
  OGR_G_ExportToIsoWkb(geometry, wkbNDR, reinterpret_cast<unsigned char*>(bytes.data()));
  return bytes;
}

/// GDAL would print a real with 15 digits, and so make one name of several. The name of a column
/// goes into `rounded` if it has a number so large that doubles skip integers.
std::string attribute_of(OGRFeatureH feature, int field, std::string& rounded) {
  if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return {};
  const OGRFieldDefnH column = OGR_F_GetFieldDefnRef(feature, field);
  if (OGR_Fld_GetType(column) != OFTReal) return text_of(OGR_F_GetFieldAsString(feature, field));
  const double value = OGR_F_GetFieldAsDouble(feature, field);
  if (std::abs(value) >= 0x1p53 && std::abs(value) <= 0x1p64) rounded = OGR_Fld_GetNameRef(column);
  std::array<char, 32> text{};
  char* const end = text.data() + text.size();
  const bool is_float =
      OGR_Fld_GetSubType(column) == OFSTFloat32 && static_cast<float>(value) == value;
  return {text.data(), (is_float ? std::to_chars(text.data(), end, static_cast<float>(value))
                                 : std::to_chars(text.data(), end, value))
                           .ptr};
}

}  // namespace

void send_layer(OGRLayerH layer, bool is_shapefile, complaints& heard,
                const std::function<void(const record&)>& send) {
  send(system_of(layer));
  send(fields_of(layer, is_shapefile));
  const bool has_key = has_key_column(layer);
  heard.take();  // on the reference system, which find_pairs checks by itself
  std::string rounded;
  GIntBig position = 0;
  for (;; ++position) {
    const std::unique_ptr<void, decltype(&OGR_F_Destroy)> feature(OGR_L_GetNextFeature(layer),
                                                                  OGR_F_Destroy);
    const std::string fault = heard.take();
    if (!feature && fault.empty()) break;
    if (!feature) throw std::runtime_error("it is damaged or cut short; " + fault);
    const GIntBig key = OGR_F_GetFID(feature.get());
    for (; is_shapefile && position < key; ++position) send({"gap"});
    record found{"feature", fault, wkb_of(OGR_F_GetGeometryRef(feature.get()))};
    for (int field = 0; field < OGR_F_GetFieldCount(feature.get()); ++field) {
      found.push_back(attribute_of(feature.get(), field, rounded));
    }
    if (has_key) found.push_back(std::to_string(key));
    send(found);
  }
  const GIntBig stated = OGR_L_GetFeatureCount(layer, 0);
  for (; is_shapefile && position < stated; ++position) send({"gap"});
  // Only a GeoPackage gets this far with a wrong count. It is a cache, which may be stale.
  if (stated > 0 && stated != position) {
    send({"note", "it states " + std::to_string(stated) + " features, but has " +
                      std::to_string(position)});
  }
  if (!rounded.empty()) {
    send({"note",
          "the column '" + rounded +
              "' is read as doubles, and has numbers past 2^53, whose last digits may be lost"});
  }
}

}  // namespace find_pairs
