#include "find_pairs/read/foreign_formats.hpp"

#include <algorithm>
#include <array>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/bytes.hpp"

namespace find_pairs {
namespace {

using namespace std::string_view_literals;

constexpr const char* by_ogr2ogr =
    "convert it with `ogr2ogr out.gpkg FILE`, from the package gdal-bin";
constexpr const char* by_arrow =
    "save it as CSV, or convert it with `ogr2ogr out.gpkg FILE`, from conda-forge's "
    "libgdal-arrow-parquet";
constexpr const char* as_mesh = "export it as OBJ, STL or PLY";
constexpr const char* as_atoms = "save it as PDB or XYZ";
constexpr const char* as_table = "write its objects as a CSV table; --help lists the columns";
constexpr const char* by_unpacking = "unpack it first; only gzip is read as it is";
constexpr const char* no_objects = "it holds no geometric objects";

struct binary_format {
  const char* name;
  const char* way_on;
  std::string_view signature;
  std::size_t offset = 0;
};

constexpr auto binary_formats = std::to_array<binary_format>({
    {"a workbook or a zip archive", "unpack it, or save the table as CSV", "PK\x03\x04"},
    {"a workbook", "save the table as CSV", "\xd0\xcf\x11\xe0"},
    {"a bzip2 archive", by_unpacking, "BZh"},
    {"an xz archive", by_unpacking, "\xfd\x37zXZ"},
    {"a Zstandard archive", by_unpacking, "\x28\xb5\x2f\xfd"},
    {"a 7-Zip archive", by_unpacking, "7z\xbc\xaf"},
    {"a tar archive", by_unpacking, "ustar", 257},
    {"a Parquet file", by_arrow, "PAR1"},
    {"an Arrow or Feather file", by_arrow, "ARROW1"},
    {"an OpenStreetMap PBF file", by_ogr2ogr, "OSMHeader", 6},
    {"a binary DXF drawing", by_ogr2ogr, "AutoCAD Binary DXF"},
    {"a DWG drawing",
     "save it as DXF, and convert that with `ogr2ogr out.gpkg FILE`, from the package gdal-bin",
     "AC10"},
    {"a GDSII layout", as_table, "\0\x06\0\x02"sv},
    {"an OASIS layout", as_table, "%SEMI-OASIS"},
    {"a LAS point cloud", as_table, "LASF"},
    {"an HDF5 file", as_table, "\x89HDF"},
    {"a NumPy array", as_table, "\x93NUMPY"},
    {"a glTF model", as_mesh, "glTF"},
    {"an FBX model", as_mesh, "Kaydara FBX"},
    {"a PNG image", no_objects, "\x89PNG"},
    {"a JPEG image", no_objects, "\xff\xd8\xff"},
    {"a TIFF image", no_objects, "II*\0"sv},
    {"a TIFF image", no_objects, "MM\0*"sv},
});

/// A text is in the format if its opening has all the marks. "\n" is the start of any line.
struct text_format {
  const char* name;
  const char* way_on;
  std::array<std::string_view, 3> marks;
};

constexpr auto text_formats = std::to_array<text_format>({
    {"a VTK mesh", as_mesh, {"\n# vtk DataFile"}},
    {"a Gmsh mesh", as_mesh, {"\n$MeshFormat"}},
    {"an IFC or STEP model", as_mesh, {"\nISO-10303-21;"}},
    {"a glTF model", as_mesh, {"{", "\"asset\"", "\"version\""}},
    {"a MOL or SDF structure", as_atoms, {" V2000\n"}},
    {"a MOL2 structure", as_atoms, {"\n@<TRIPOS>"}},
    {"a DXF drawing", by_ogr2ogr, {"0\nSECTION\n"}},
    {"a KML file", by_ogr2ogr, {"<kml"}},
    {"a GPX file", by_ogr2ogr, {"<gpx"}},
    {"an OpenStreetMap file", by_ogr2ogr, {"<osm "}},
    {"a GML file", by_ogr2ogr, {"<", "opengis.net/gml"}},
    {"a virtual data source of GDAL", by_ogr2ogr, {"<OGRVRTDataSource"}},
    {"a MapInfo MIF file", by_ogr2ogr, {"\nVersion ", "\nColumns ", "\nData"}},
    {"an SVG picture", as_table, {"<svg"}},
    {"an XML file", as_table, {"\n<?xml"}},
    {"a PDF document", no_objects, {"\n%PDF-"}},
    {"a KiCad board", as_table, {"\n(kicad_pcb"}},
    {"a Gerber layer", as_table, {"%FSLA", "%MO"}},
    {"a DEF layout", as_table, {"\nDESIGN ", "\nUNITS DISTANCE"}},
    {"a TopoJSON file", by_ogr2ogr, {"\"Topology\""}},
    {"an Esri JSON file", by_ogr2ogr, {"\"esriGeometry"}},
    {"an Esri JSON file", by_ogr2ogr, {"\"features\"", "\"attributes\"", "\"geometry\""}},
    {"a placeholder of Git LFS",
     "fetch the real file with `git lfs pull`",
     {"\nversion https://git-lfs"}},
});

[[noreturn]] void refuse(const std::string& source, const char* format, const char* way_on) {
  throw bad_file_in(source, std::string("this is ") + format + ", which is not read; " + way_on);
}

/// A version, a date, and a header whose last byte is a carriage return.
bool is_dbf(std::string_view bytes) {
  if (bytes.size() <= 32 || (bytes[0] & 0x7f) != 3) return false;
  const std::uint64_t header = little_endian(bytes.substr(8, 2));
  return header % 32 == 1 && header <= bytes.size() && bytes[header - 1] == '\r';
}

}  // namespace

bool is_binary(std::string_view bytes) {
  // A crash can leave zeros at the end of a text.
  const std::size_t last = bytes.find_last_not_of('\0');
  bytes = bytes.substr(0, last < 1024 ? last + 1 : 1024);
  // Whether no character is a control, if each has that many bytes.
  const auto is_text = [&](std::size_t width, bool is_big_endian) {
    std::size_t ascii = 0;
    for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
      const std::uint64_t code =
          (is_big_endian ? big_endian : little_endian)(bytes.substr(at, width));
      if (code < '\t' || code > 0x10ffff) return false;
      ascii += code < 0x80 ? 1 : 0;
    }
    return 8 * ascii * width >= bytes.size();  // separators and digits, at the least
  };
  return !is_text(1, false) && !is_text(2, false) && !is_text(2, true) && !is_text(4, false) &&
         !is_text(4, true);
}

void refuse_binary_format(std::string_view bytes, const std::string& source) {
  if (bytes.starts_with(saved_index_signature)) {
    throw failure(exit_code::bad_input,
                  source +
                      " is a saved index, which must be given as FILE, and not be piped or "
                      "gzipped; to set it against other objects, save both with --against");
  }
  const bool has_control = std::ranges::any_of(bytes.substr(0, 4096), [](unsigned char byte) {
    return byte < '\t' || (byte > '\r' && byte < 0x1a);
  });
  if (!has_control) return;
  for (const auto& [name, way_on, signature, offset] : binary_formats) {
    if (bytes.substr(std::min(offset, bytes.size())).starts_with(signature))
      refuse(source, name, way_on);
  }
  if (is_dbf(bytes)) refuse(source, "a dBASE table", "if it is part of a Shapefile, give the .shp");
}

void refuse_text_format(std::string_view text, const std::string& source) {
  std::string opening = "\n" + std::string(text.substr(0, 1 << 16));
  std::erase(opening, '\r');
  const auto has = [&](std::string_view mark) { return opening.find(mark) != std::string::npos; };
  for (const auto& [name, way_on, marks] : text_formats) {
    if (std::ranges::all_of(marks, has)) refuse(source, name, way_on);
  }
  const std::size_t start = opening.find_first_not_of(" \t\n[");
  if (start != std::string::npos && opening[start] == '{') {
    if (text.find("\"annotations\"") != std::string_view::npos) {
      refuse(source, "a COCO file",
             "write its boxes as a table with the columns image,x,y,width,height, and pass --layer "
             "image");
    }
    refuse(source, "JSON other than GeoJSON", as_table);
  }
}

}  // namespace find_pairs
