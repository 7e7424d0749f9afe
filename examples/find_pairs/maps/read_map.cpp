#include "find_pairs/maps/read_map.hpp"

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <utility>
#include <vector>

#include "find_pairs/maps/features.hpp"
#include "find_pairs/maps/reader_process.hpp"
#include "find_pairs/read/bytes.hpp"

namespace find_pairs {
namespace {

failure fault_in(const map_file& file, exit_code code, const std::string& cause) {
  return {code, source_name(file.path) + ": " + cause};
}

std::vector<companion> required_companions(const map_file& file) {
  if (file.format != map_format::shapefile) return {};
  std::vector<companion> found = companions_of(file.path);
  if (std::ranges::count(found, "shx", &companion::extension) != 0) return found;
  throw fault_in(file, exit_code::bad_input,
                 "a Shapefile must be given as the path of its .shp, with its .shx beside it");
}

/// SQLite keeps recent changes in a log beside a database that is open for writing.
void require_no_log(const map_file& file) {
  std::error_code missing;
  const std::uintmax_t size = std::filesystem::file_size(file.path + "-wal", missing);
  if (file.format != map_format::geopackage || missing || size == 0) return;
  throw fault_in(
      file, exit_code::bad_input,
      "it may have changes in the -wal file beside it; close the program that has it open");
}

}  // namespace

scene read_map(map_file file, const read_settings& settings) {
  const map_facts format = facts_of(file.format);
  const std::vector<companion> companions = required_companions(file);
  require_no_log(file);
  reader_process reader;
  if (!reader.has_started()) {
    throw fault_in(file, exit_code::file_error,
                   "reading " + format.name +
                       " needs GDAL, and its reader find_pairs_gdal is missing; install GDAL "
                       "(Debian's libgdal-dev) and build again, as examples/run does");
  }
  std::uint64_t size = 0;
  const auto send_file = [&](const std::string& extension, std::string bytes) {
    size += bytes.size();
    record message{"file", extension, {}};
    message.back() = std::move(bytes);
    reader.send(encoded(message));
  };
  reader.send(
      encoded(record{"open", format.driver, format.extension, settings.layer.name.value_or("")}));
  send_file(format.extension, std::move(file.bytes));
  for (const companion& each : companions) send_file(each.extension, load(each.path));

  // A GeoPackage's layer may be a query that never ends.
  record_reader answer(reader.answer(), (std::uint64_t{1} << 26) + 64 * size);
  if (std::optional<scene> objects = read_features(answer, source_name(file.path), settings)) {
    return std::move(*objects);
  }
  if (answer.is_past_limit()) {
    throw fault_in(file, exit_code::too_large, "its features come to over 64 times its size");
  }
  const int signal = std::feof(reader.answer()) != 0 ? reader.wait() : 0;
  if (signal == SIGXCPU) {
    throw fault_in(file, exit_code::too_large, "GDAL takes far too long for a file of this size");
  }
  throw fault_in(file, signal != 0 ? exit_code::bad_input : exit_code::file_error,
                 "find_pairs_gdal stopped before the end of it" +
                     (signal != 0 ? ", with signal " + std::to_string(signal) : ""));
}

}  // namespace find_pairs
