// A file in a format that is not read is refused by its name.

#include <string>
#include <utility>
#include <vector>

#include "scenes/real_data.hpp"
#include "tool/workspace.hpp"

namespace formats_test {

TEST_CASE("a refusal names the format, and a way on") {
  using namespace std::string_literals;
  const std::string binary = "\x15\0\x01\x02\x03\0\0\0"s;
  const std::vector<std::pair<std::string, std::string>> files = {
      {"solid a\n facet normal 0 0 1\n  outer loop\n   vertex 0 0 0\n", "an STL mesh"},
      {std::string(80, '\0') + "\1\0\0\0"s + std::string(50, '\1'), "an STL mesh"},
      {"solid" + std::string(75, ' ') + "\1\0\0\0"s + std::string(50, '\1'), "an STL mesh"},
      {"# x y\r\nv 0 0 0\r\nv 1 0 0\r\nv 0 1 0\r\nf 1 2 3\r\n", "an OBJ mesh"},
      {"ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nend_header\n0\n", "a PLY mesh"},
      {"ply\nformat binary_little_endian 1.0\nend_header\n" + binary, "a PLY mesh"},
      {"OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "an OFF mesh"},
      {"ATOM      1  N   MET A   1      27.340  24.430   2.614  1.00  9.67\n", "a PDB structure"},
      {"data_1UBQ\nloop_\n_atom_site.id\nATOM   1\n", "an mmCIF"},
      {"1\nwater\nO 0 0 0.1\n", "an XYZ structure"},
      {"water\n 1\n    1SOL     OW    1   0.230   0.628   0.113\n 1 1 1\n", "a GRO structure"},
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

TEST_CASE("real models are refused by name", "[data]") {
  const auto folder = real_data::folder();
  if (!folder) return;
  for (const auto& [name, format] : {std::pair("1ubq.pdb", "a PDB"),
                                     {"diamond.xyz", "an XYZ"},
                                     {"spce.gro", "a GRO"},
                                     {"multibody.stl", "an STL"},
                                     {"teapot.stl", "an STL"}}) {
    check_refused(find_pairs::load((*folder / "models" / name).string()), "", format);
  }
}

}  // namespace formats_test
