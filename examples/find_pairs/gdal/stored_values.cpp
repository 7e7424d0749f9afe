#include "find_pairs/gdal/stored_values.hpp"

#include <ogr_api.h>

namespace find_pairs {
namespace {

std::string sql_name(std::string_view name) {
  std::string quoted = "\"";
  for (const char byte : name) quoted.append(byte == '"' ? 2 : 1, byte);
  return quoted + '"';
}

/// The condition under which a value does not survive its column's type, or nothing.
std::string misfit_condition(OGRFieldDefnH field) {
  const std::string value = sql_name(OGR_Fld_GetNameRef(field));
  std::string is_no_integer = "typeof(" + value + ") not in ('integer', 'null')";
  switch (OGR_Fld_GetType(field)) {
    case OFTInteger:
      return is_no_integer + " or " + value + " not between -2147483648 and 2147483647";
    case OFTInteger64:
      return is_no_integer;
    case OFTReal:
      return "typeof(" + value + ") in ('text', 'blob')";
    default:
      return "";
  }
}

}  // namespace

std::vector<std::string> notes_on_stored_values(GDALDatasetH geopackage, OGRLayerH layer) {
  const OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
  std::vector<std::string> names;
  std::string counts;
  for (int at = 0; at < OGR_FD_GetFieldCount(schema); ++at) {
    const std::string condition = misfit_condition(OGR_FD_GetFieldDefn(schema, at));
    if (condition.empty()) continue;
    names.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(schema, at)));
    counts +=
        (counts.empty() ? "select total(" : ", total(") + condition + ") as c" + std::to_string(at);
  }
  if (names.empty()) return {};
  counts += " from " + sql_name(OGR_L_GetName(layer));
  const OGRLayerH result = GDALDatasetExecuteSQL(geopackage, counts.c_str(), nullptr, nullptr);
  const OGRFeatureH row = result == nullptr ? nullptr : OGR_L_GetNextFeature(result);
  if (row == nullptr) return {"its numbers could not be checked against their columns' types"};
  std::vector<std::string> notes;
  for (std::size_t at = 0; at < names.size(); ++at) {
    const GIntBig misfits = OGR_F_GetFieldAsInteger64(row, static_cast<int>(at));
    if (misfits == 0) continue;
    notes.push_back(
        "the column '" + names[at] + "' has " + std::to_string(misfits) +
        " values that its declared type cannot hold, and GDAL reads them as other numbers");
  }
  OGR_F_Destroy(row);
  GDALDatasetReleaseResultSet(geopackage, result);
  return notes;
}

}  // namespace find_pairs
