// Loads any bytes as each kind of index, with the checksums that they need. Taking the search
// structures must stay within the file, and an index that is built again must answer.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <variant>

#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/polygon.hpp>

#include "engines/shapes.hpp"
#include "fixtures/saved_files.hpp"
#include "pairscope/storage.hpp"

namespace {

using namespace pairscope;
using namespace compiled;
namespace model = boost::geometry::model;

using flat = point_of<double>;
using figure = std::variant<flat, model::linestring<flat>, model::polygon<flat>,
                            rectangle_of<double>, disk<flat>, capsule<flat>>;
using solid = std::variant<ball_of<double>, triangle_of<double>, box_of<double>>;
using kept_boxes = box_index<box_of<std::int64_t>, policy::worst_case>;

template <class Index>
void try_to_load(const std::filesystem::path& path) {
  for (const file_check check : {file_check::every_byte, file_check::rebuild}) {
    try {
      const index_file file(path, {}, check);
      options settings{.memory_limit = 1 << 24};
      if (std::same_as<Index, kept_boxes>)
        settings.keep = [](auto a, auto b) { return a + 1 != b; };
      const auto index = load<Index>(file, settings);
      if (check == file_check::rebuild && index.pairs().size() != index.count()) std::abort();
    } catch (const bad_file&) {
      continue;
    } catch (const std::length_error&) {
      continue;
    } catch (const std::invalid_argument& error) {
      if (std::string(error.what()).find("options::keep") == std::string::npos) throw;
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const saved_files::folder here;
  std::string bytes(data, data + size);
  if (size >= 64) bytes = saved_files::resealed(bytes);
  saved_files::write(here / "index", bytes);
  try_to_load<segment_index<segment_of<int>>>(here / "index");
  try_to_load<rectangle_index<rectangle_of<double>>>(here / "index");
  try_to_load<editable<rectangle_index<rectangle_of<double>>>>(here / "index");
  try_to_load<kept_boxes>(here / "index");
  try_to_load<fat_box_index<box_of<float>>>(here / "index");
  try_to_load<shape_index<disk_of<std::int64_t>, policy::worst_case>>(here / "index");
  try_to_load<shape_index<figure>>(here / "index");
  try_to_load<shape_index<ball_of<double>>>(here / "index");
  try_to_load<shape_index<solid>>(here / "index");
  return 0;
}
