// OFF, and its forms with colours, normals and textures.

#include <string>
#include <vector>

#include "find_pairs/models/fields.hpp"
#include "find_pairs/models/mesh_builder.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// The words that count the vertices, faces and edges. They may share the keyword's line.
std::vector<std::string_view> off_counts(word_lines& lines) {
  if (!lines.next()) throw bad_line(lines.line(), "the file is empty");
  std::vector<std::string_view> words(lines.words().begin(), lines.words().end());
  if (is_off_keyword(words[0])) {
    const std::size_t start = lower_case(words[0]).find("off");
    if (words[0].substr(0, start).find_first_of("4n") != std::string_view::npos ||
        (words.size() > 1 && is_word(words[1], "binary")))
      throw bad_line(lines.line(), "only OFF as text, in three dimensions, is read");
    words[0].remove_prefix(start + 3);
    if (words[0].empty()) words.erase(words.begin());
    if (words.empty() && lines.next()) words.assign(lines.words().begin(), lines.words().end());
  }
  if (words.size() < 2 || words.size() > 3)
    throw bad_line(lines.line(), "expected the counts of vertices, faces and edges");
  return words;
}

}  // namespace

void read_off(const model_job& job) {
  word_lines lines(job.file.bytes, '#');
  const std::vector<std::string_view> counts = off_counts(lines);
  const std::size_t vertices = count_in(counts[0], "the count of vertices", lines.line());
  const std::size_t faces = count_in(counts[1], "the count of faces", lines.line());
  mesh_builder mesh(job);
  for (std::size_t at = 0; at < vertices; ++at) {
    next_of(lines, at, vertices, "vertices");
    mesh.add_vertex(vertex_in(lines.words(), lines.line()));
  }
  for (std::size_t at = 0; at < faces; ++at) {
    next_of(lines, at, faces, "faces");
    const std::size_t line = lines.line();
    mesh.add_face(line, [&](face_ring& corners, std::span<std::string_view> /*cells*/) {
      const std::size_t size = count_in(lines.words()[0], "the count of corners", line);
      if (size >= lines.words().size())
        throw bad_line(line, "the face lacks some of its " + std::to_string(size) + " corners");
      for (const std::string_view word : lines.words().subspan(1, size))
        corners.push_back(mesh.corner(count_in(word, "the vertex", line), word, line));
    });
  }
  require_end(lines);
  mesh.finish();
  note_open_end(job);
}

}  // namespace find_pairs
