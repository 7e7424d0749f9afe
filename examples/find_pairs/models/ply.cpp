// PLY, as text and in binary.

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "find_pairs/models/fields.hpp"
#include "find_pairs/models/mesh_builder.hpp"
#include "find_pairs/models/ply_records.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// Which properties hold what.
struct ply_layout {
  std::array<std::size_t, 3> axes{};
  std::size_t corners = 0;
  std::vector<std::string> headings;  ///< Of the faces' single values, but for `part`.
  std::vector<std::pair<std::size_t, std::size_t>> cells;  ///< Each one's property and column.

  ply_layout(const ply_header& header, const model_job& job) {
    std::vector<std::string> ignored;
    std::string found;
    for (const ply_element& element : header.elements) {
      if (element.count > 0 && element.properties.empty())
        job.reject("the element " + excerpt(element.name) + " has no properties");
      for (std::size_t at = 0; at < element.properties.size(); ++at) {
        const auto& [name, type, length_type] = element.properties[at];
        if (element.name == "vertex" && !length_type &&
            (name == "x" || name == "y" || name == "z")) {
          axes[static_cast<std::size_t>(name[0] - 'x')] = at;
          found += name;
        } else if (element.name == "face" && length_type &&
                   (name == "vertex_indices" || name == "vertex_index")) {
          corners = at;
          found += '+';
        } else if (element.name == "face" && !length_type) {
          if (name != "part") headings.push_back(name);
          cells.emplace_back(at, name == "part" ? 0 : headings.size());
        } else if (element.count > 0) {
          ignored.push_back(element.name + "." + name);
        }
      }
    }
    const auto elements_named = [&](const char* name) {
      return std::ranges::count(header.elements, name, &ply_element::name);
    };
    std::ranges::sort(found);
    if (elements_named("vertex") != 1 || elements_named("face") > 1 ||
        found != (elements_named("face") == 1 ? "+xyz" : "xyz"))
      job.reject(
          "a PLY mesh needs one element vertex with x, y and z, and one element face with the list "
          "vertex_indices");
    if (!ignored.empty()) job.note("these properties are ignored: " + listed(ignored));
  }
};

void add_ply_face(const ply_records& record, const ply_layout& layout, mesh_builder& mesh) {
  std::vector<std::string> texts(layout.headings.size() + 1);
  mesh.add_face(record.place(), [&](face_ring& corners, std::span<std::string_view> cells) {
    for (const ply_records::value& index : record.values_of(layout.corners)) {
      const std::string word = index.text();
      corners.push_back(
          mesh.corner(count_in(word, "the vertex", record.place()), word, record.place()));
    }
    for (const auto& [property, column] : layout.cells)
      cells[column] = texts[column] = record.values_of(property).front().text();
  });
}

}  // namespace

void read_ply(const model_job& job) {
  word_lines lines(job.file.bytes);
  const ply_header header = read_ply_header(lines, job.objects);
  const ply_layout layout(header, job);
  mesh_builder mesh(job, layout.headings);
  job.objects.is_binary = header.encoding != ply_encoding::text;
  // The faces may come first, so the vertices are read in a pass of their own.
  for (const std::string_view wanted : {"vertex", "face"}) {
    ply_records record(lines, header.encoding);
    for (const ply_element& element : header.elements) {
      if (job.objects.is_binary) job.objects.source.unit = printable(element.name);
      for (std::size_t at = 0; at < element.count; ++at) {
        record.read(element, at);
        if (element.name != wanted) continue;
        if (wanted == "face") {
          add_ply_face(record, layout, mesh);
        } else {
          mesh.add_vertex({record.coordinate(layout.axes[0], "x"),
                           record.coordinate(layout.axes[1], "y"),
                           record.coordinate(layout.axes[2], "z")});
        }
      }
    }
    record.require_end();
  }
  if (job.objects.is_binary) job.objects.source.unit = "face";
  mesh.finish();
  if (!job.objects.is_binary) note_open_end(job);
}

}  // namespace find_pairs
