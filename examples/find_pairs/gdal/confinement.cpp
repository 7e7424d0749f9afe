#include "find_pairs/gdal/confinement.hpp"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <ogr_srs_api.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace find_pairs {
namespace {

void limit_resources(std::uint64_t input_bytes) {
  const auto lower = [](auto resource, rlim_t most) {
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = std::min(limit.rlim_cur, most);
    setrlimit(resource, &limit);
  };
  rusage used{};  // a script may have built this program in the same process
  getrusage(RUSAGE_SELF, &used);
  lower(RLIMIT_CPU,
        static_cast<rlim_t>(used.ru_utime.tv_sec + used.ru_stime.tv_sec) + 5 + (input_bytes >> 20));
  lower(RLIMIT_DATA, (rlim_t{1} << 30) + 128 * input_bytes);
  lower(RLIMIT_CORE, 0);
}

/// GeoJSON may link to its reference system, and a GeoPackage's views may call functions.
void switch_off_requests() {
  CPLHTTPSetFetchCallback(
      [](const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*, void*) {
        auto* const refusal = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
        refusal->nStatus = 1;
        return refusal;
      },
      nullptr);
  setenv("PROJ_NETWORK", "OFF", 1);
  CPLSetConfigOption("GDAL_PAM_ENABLED", "NO");
  CPLSetConfigOption("SPATIALITE_LOAD", "NO");
  CPLSetConfigOption("OGR_SQLITE_PRAGMA", "temp_store=MEMORY");
}

/// PROJ opens its database when it is first asked, and keeps it open.
void open_reference_systems() {
  const OGRSpatialReferenceH system = OSRNewSpatialReference(nullptr);
  OSRImportFromEPSG(system, 3857);
  OSRRelease(system);
}

/// With no descriptors to spare, the kernel opens no file and no socket, whichever library asks.
void forbid_opening() {
  const rlimit none{0, 0};
  if (setrlimit(RLIMIT_NOFILE, &none) != 0) throw std::runtime_error("GDAL cannot be confined");
}

}  // namespace

void confine(std::uint64_t input_bytes) {
  limit_resources(input_bytes);
  switch_off_requests();
  open_reference_systems();
  forbid_opening();
}

}  // namespace find_pairs
