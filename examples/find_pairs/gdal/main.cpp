// find_pairs_gdal: reads one map file for find_pairs. They talk as maps/records.hpp says.

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <gdal.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <forward_list>
#include <stdexcept>
#include <string>

#include "find_pairs/gdal/complaints.hpp"
#include "find_pairs/gdal/confinement.hpp"
#include "find_pairs/gdal/layer.hpp"
#include "find_pairs/gdal/stored_values.hpp"

namespace find_pairs {
namespace {

void send(const record& texts) {
  const std::string bytes = encoded(texts);
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size()) std::_Exit(EXIT_FAILURE);
}

struct request {
  std::string driver;
  std::string extension;
  std::string layer;
  std::forward_list<std::string> files;  ///< GDAL refers to these.
  std::uint64_t bytes = 0;

  request() {
    record_reader input(stdin, UINT64_MAX);
    record next;
    if (!input.next(next) || next.size() != 4) throw std::runtime_error("no request");
    driver = next[1];
    extension = next[2];
    layer = next[3];
    while (input.next(next) && next.size() == 3) add_file(next[1], std::move(next[2]));
  }

  void add_file(const std::string& own_extension, std::string contents) {
    std::string& kept = files.emplace_front(std::move(contents));
    bytes += kept.size();
    VSIFCloseL(VSIFileFromMemBuffer((std::string(input_stem) + own_extension).c_str(),
                                    reinterpret_cast<GByte*>(kept.data()), kept.size(), 0));
  }
};

GDALDatasetH open_dataset(const request& asked, complaints& heard) {
  const std::array<const char*, 2> drivers{asked.driver.c_str(), nullptr};
  // Texts come as they are stored. find_pairs converts code pages.
  const std::array<const char*, 2> settings{"@ENCODING=", nullptr};
  const GDALDatasetH dataset =
      GDALOpenEx((std::string(input_stem) + asked.extension).c_str(),
                 GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data(), settings.data(), nullptr);
  if (dataset != nullptr) return dataset;
  const std::string cause = heard.take();
  throw std::runtime_error("it cannot be read as " + asked.driver + (cause.empty() ? "" : "; ") +
                           cause);
}

void answer() {
  const request asked;
  CPLSetErrorHandler(CPLQuietErrorHandler);
  CPLSetConfigOption("GDAL_DRIVER_PATH", "disable");
  GDALAllRegister();
  confine(asked.bytes);
  complaints heard;
  const GDALDatasetH dataset = open_dataset(asked, heard);
  record layers{"layers"};
  OGRLayerH chosen = nullptr;
  for (int at = 0; at < GDALDatasetGetLayerCount(dataset); ++at) {
    const OGRLayerH layer = GDALDatasetGetLayer(dataset, at);
    if (OGR_L_GetGeomType(layer) == wkbNone && asked.extension == "gpkg") continue;
    layers.emplace_back(OGR_L_GetName(layer));
    // Only a GeoPackage has several, and the others' may be named after a file that GDAL never saw.
    if (asked.layer.empty() || asked.layer == layers.back() || asked.extension != "gpkg") {
      chosen = layer;
    }
  }
  if (chosen == nullptr || (asked.layer.empty() && layers.size() > 2)) return send(layers);
  send_layer(chosen, asked.extension == "shp", heard, send);
  if (!heard.warning().empty()) send({"note", heard.warning()});
  if (asked.extension == "gpkg") {
    for (const std::string& note : notes_on_stored_values(dataset, chosen)) send({"note", note});
  }
  send({"end"});
}

}  // namespace
}  // namespace find_pairs

int main() {
  try {
    find_pairs::answer();
  } catch (const std::bad_alloc&) {
    find_pairs::send({"failed", "GDAL needs far too much memory for a file of this size"});
  } catch (const std::exception& error) {
    find_pairs::send({"failed", error.what()});
  }
  std::_Exit(std::fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}
