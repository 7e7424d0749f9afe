// Wavefront OBJ.

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "find_pairs/models/fields.hpp"
#include "find_pairs/models/mesh_builder.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

using word_span = std::span<const std::string_view>;

/// Calls `visit` with each statement's keyword, other words and line. A backslash joins two lines.
void for_each_statement(
    std::string_view text,
    const std::function<void(std::string_view, word_span, std::size_t)>& visit) {
  std::vector<std::string_view> words;
  for (word_lines lines(text, '#'); lines.next();) {
    const std::size_t line = lines.line();
    words.assign(lines.words().begin(), lines.words().end());
    // A path on Windows may end in a backslash too, so only lists of numbers go on.
    while (words.front().size() == 1 && words.size() > 1 && words.back().ends_with('\\')) {
      words.back().remove_suffix(1);
      if (words.back().empty()) words.pop_back();
      if (!lines.next()) throw bad_line(line, "the file is cut short after a backslash");
      words.insert(words.end(), lines.words().begin(), lines.words().end());
    }
    visit(words.front(), word_span(words).subspan(1), line);
  }
}

std::string name_in(word_span words) {
  std::string name;
  for (const std::string_view word : words) name.append(name.empty() ? "" : " ").append(word);
  return name;
}

/// Such as "7" or "7/1/3". A negative one counts back from the vertices so far.
std::size_t vertex_position(std::string_view word, std::size_t so_far, std::size_t line) {
  const bool is_relative = word.starts_with('-');
  const std::string_view digits = word.substr(0, word.find('/')).substr(is_relative ? 1 : 0);
  const std::size_t number = count_in(digits, "the vertex", line);
  if (number == 0 || (is_relative && number > so_far))
    throw bad_line(line,
                   "the face names the vertex " + excerpt(word) + ", which lies before the first");
  return is_relative ? so_far - number : number - 1;
}

/// Textures, normals, materials and smoothing change no face.
void pass_over(std::string_view keyword, std::size_t line, scene& objects) {
  for (const std::string_view known : {"vt", "vn", "s", "usemtl", "mtllib"}) {
    if (keyword == known) return;
  }
  if (!std::ranges::all_of(keyword, [](char byte) {
        return (byte >= 'a' && byte <= 'z') || byte == '_' || byte == '2';
      }))
    throw bad_line(line, excerpt(keyword) + " begins no statement of OBJ");
  // The count keeps a file of endless new keywords from filling the screen.
  if (objects.topics.size() < 20) {
    objects.note_once(
        std::string(keyword), line,
        "only faces are read, so this and every other " + excerpt(keyword) + " is ignored");
  }
}

}  // namespace

void read_obj(const model_job& job) {
  mesh_builder mesh(job);
  // A face may come before its vertices.
  for_each_statement(job.file.bytes,
                     [&](std::string_view keyword, word_span words, std::size_t line) {
                       if (keyword != "v") return;
                       mesh.add_vertex(vertex_in(words, line));
                       for (const std::string_view extra : words.subspan(3))
                         number_in(extra, "the weight or colour", line);
                     });
  if (mesh.vertex_count() == 0) job.reject("this OBJ file has no vertices");
  std::size_t vertices = 0;
  std::string object;
  std::string part;
  for_each_statement(
      job.file.bytes, [&](std::string_view keyword, word_span words, std::size_t line) {
        if (keyword == "v") {
          ++vertices;
        } else if (keyword == "o") {
          part = object = name_in(words);
        } else if (keyword == "g") {
          const std::string group = name_in(words);
          part = group.empty() || group == object ? object
                                                  : (object.empty() ? "" : object + "/") + group;
        } else if (keyword == "f") {
          mesh.add_face(line, [&](face_ring& corners, std::span<std::string_view> cells) {
            for (const std::string_view word : words)
              corners.push_back(mesh.corner(vertex_position(word, vertices, line), word, line));
            cells[0] = part;
          });
        } else {
          pass_over(keyword, line, job.objects);
        }
      });
  mesh.finish();
  note_open_end(job);
}

}  // namespace find_pairs
