// Each map format, cut at every byte of each of its files, is read whole or refused.

#include <cstdlib>
#include <filesystem>
#include <string>
#include <tuple>

#include "find_pairs/read/bytes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/saved_files.hpp"
#include "tool/reading.hpp"

namespace {

namespace fs = std::filesystem;

const std::string first_feature =
    R"({"type":"Feature","properties":{"name":"Жук"},"geometry":{"type":"LineString","coordinates":[[0,0],[2.5,2]]}})";
const std::string second_feature =
    R"({"type":"Feature","properties":{"name":"b"},"geometry":{"type":"LineString","coordinates":[[0,2],[2,0]]}})";
const std::string collection =
    R"({"type":"FeatureCollection","features":[)" + first_feature + "," + second_feature + "]}\n";

/// All that an answer depends on.
auto contents_of(const fs::path& file) {
  const find_pairs::scene objects = find_pairs::read_scene(find_pairs::load(file), file);
  return std::tuple(values_of(objects), objects.labels, objects.system.definition);
}

/// Returns how many cuts of `part` gave other contents than the whole.
std::size_t other_answers(const fs::path& file, const fs::path& part) {
  const auto whole = contents_of(file);
  REQUIRE(std::get<0>(whole).size() == 8);
  REQUIRE(std::ranges::count(std::get<1>(whole), "Жук") == 1);
  const std::string bytes = saved_files::bytes_of(part);
  std::size_t others = 0;
  for (std::size_t size = bytes.size(); size-- > 0;) {
    fs::resize_file(part, size);
    try {
      if (contents_of(file) == whole) continue;
      UNSCOPED_INFO(part << " cut to " << size << " bytes is read as something else");
      ++others;
    } catch (const find_pairs::failure& refusal) {
      if (refusal.code() != find_pairs::exit_code::bad_input) FAIL(refusal.what());
    }
  }
  saved_files::write(part, bytes);
  return others;
}

fs::path converted(const saved_files::folder& here, const std::string& name,
                   const std::string& options = "") {
  saved_files::write(here / "source.geojson", collection);
  const std::string command =
      "cd '" + here.path.string() + "' && ogr2ogr " + options + " " + name + " source.geojson";
  // NOLINTNEXTLINE(bugprone-command-processor): it runs GDAL's own writer.
  REQUIRE(std::system(command.c_str()) == 0);
  return here / name;
}

}  // namespace

TEST_CASE("GeoJSON") {
  const saved_files::folder here;
  saved_files::write(here / "map", collection);
  CHECK(other_answers(here / "map", here / "map") == 0);

  // A file of lines that is cut between two is a whole, shorter one: before its line end, or after.
  saved_files::write(here / "map", first_feature + "\n" + second_feature + "\n");
  CHECK(other_answers(here / "map", here / "map") == 2);
}

TEST_CASE("a Shapefile") {
  const saved_files::folder here;
  const fs::path file = converted(here, "map.shp", "-lco ENCODING=CP1251");
  for (const std::string part : {"shp", "shx", "dbf", "prj", "cpg"}) {
    CHECK(other_answers(file, here / ("map." + part)) == 0);
  }
}

TEST_CASE("a GeoPackage") {
  const saved_files::folder here;
  const fs::path file = converted(here, "map.gpkg", "-lco SPATIAL_INDEX=NO");
  CHECK(other_answers(file, file) == 0);
}

TEST_CASE("FlatGeobuf, with its index and without") {
  const saved_files::folder here;
  for (const std::string has_index : {"YES", "NO"}) {
    const fs::path file = converted(here, has_index + ".fgb", "-lco SPATIAL_INDEX=" + has_index);
    CHECK(other_answers(file, file) == 0);
  }
}
