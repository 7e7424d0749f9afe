// A file in a format that is not read is refused by its name.

#include <string>
#include <utility>
#include <vector>

#include "tool/workspace.hpp"

namespace formats_test {

TEST_CASE("a refusal names the format, and a way on") {
  using namespace std::string_literals;
  const std::string binary = "\x15\0\x01\x02\x03\0\0\0"s;
  const std::vector<std::pair<std::string, std::string>> files = {
      {"ISO-10303-21;\nHEADER;\n", "an IFC or STEP model"},
      {"  0\r\nSECTION\r\n  2\r\nENTITIES\r\n",
       "a DXF drawing, which is not read; convert it with `ogr2ogr out.gpkg FILE`, from the "
       "package gdal-bin"},
      {"<?xml version='1.0'?>\n<kml xmlns='x'></kml>\n", "a KML file"},
      {"PAR1" + binary + "\nPOINT (0 0)\n", "a Parquet file"},
      {"ARROW1" + binary, "an Arrow or Feather file"},
      {"\0\x06\0\x02"s + binary, "a GDSII layout"},
      {"\x28\xb5\x2f\xfd" + binary, "a Zstandard archive"},
      {R"({"type":"instances","images":[],"annotations":[{"bbox":[0,0,1,1]}]})", "a COCO file"},
      {R"({"type":"Topology","objects":{"a":{"type":"GeometryCollection","geometries":[]}}})",
       "a TopoJSON file"},
      {R"({"fields":[{"type":"x"}],"features":[{"attributes":{},"geometry":{"rings":[]}}]})",
       "an Esri JSON file"},
      {R"([{"x":0,"y":0}])", "JSON other than GeoJSON"},
      {"version https://git-lfs.github.com/spec/v1\noid sha256:00\n", "a placeholder of Git LFS"},
      {"\0\0\x11\xff\x07\x03\0\x01\x02"s, "binary data in an unknown format"}};
  for (const auto& [bytes, format] : files) {
    for (const std::string options : {"", "--skip-invalid"})
      check_refused(bytes, options, "in: this is " + format);
  }
}

TEST_CASE("a table whose title looks like another format is still a table") {
  for (const std::string title : {"OFF", "PAR1", "ply", "LASF scan", "<svg> export"}) {
    CHECK(pairs_of(title + "\nx,y,r\n0,0,1\n1,0,1\n") == lines{"0,1"});
  }
}

}  // namespace formats_test
