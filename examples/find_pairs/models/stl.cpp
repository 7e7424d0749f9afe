// STL, in binary and as text.

#include <array>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "find_pairs/models/fields.hpp"
#include "find_pairs/models/mesh_builder.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

class stl_reader {
 public:
  explicit stl_reader(const model_job& job) : lines_(job.file.bytes), mesh_(job) {}

  void read() {
    do read_solid();
    while (has_word());
    mesh_.finish();
  }

 private:
  void read_solid() {
    expect("solid");
    // A solid is a part of its own, even if it has no name or that of an earlier one.
    std::string part(rest_of_line());
    if (part.empty()) part = "solid";
    if (const int uses = ++name_uses_[part]; uses > 1) part += " #" + std::to_string(uses);
    while (!accept("endsolid")) {
      expect("facet", "'facet' or 'endsolid'");
      read_facet(part);
    }
    rest_of_line();
  }

  void read_facet(const std::string& part) {
    const std::size_t line = lines_.line();
    if (accept("normal")) take_three();
    expect("outer");
    expect("loop");
    positions_.clear();
    while (!accept("endloop")) {
      expect("vertex", "'vertex' or 'endloop'");
      positions_.push_back({lines_.line(), take_three()});
    }
    expect("endfacet");
    mesh_.add_face(line, [&](face_ring& corners, std::span<std::string_view> cells) {
      for (const position& each : positions_) corners.push_back(vertex_in(each.words, each.line));
      cells[0] = part;
    });
  }

  bool has_word() {
    if (next_ < lines_.words().size()) return true;
    next_ = 0;
    return lines_.next();
  }

  std::string_view peek() {
    if (!has_word())
      throw bad_line(lines_.line(), "the file is cut short: it ends before 'endsolid'");
    return lines_.words()[next_];
  }

  bool accept(std::string_view keyword) {
    if (!is_word(peek(), keyword)) return false;
    ++next_;
    return true;
  }

  void expect(std::string_view keyword, std::string_view choices = {}) {
    if (accept(keyword)) return;
    throw bad_line(lines_.line(), "expected " +
                                      (choices.empty() ? excerpt(keyword) : std::string(choices)) +
                                      " in the STL text, but found " + excerpt(peek()));
  }

  std::array<std::string_view, 3> take_three() {
    std::array<std::string_view, 3> words;
    for (std::string_view& word : words) {
      word = peek();
      ++next_;
    }
    return words;
  }

  std::string_view rest_of_line() {
    return lines_.text_from(std::exchange(next_, lines_.words().size()));
  }

  struct position {
    std::size_t line;
    std::array<std::string_view, 3> words;
  };

  word_lines lines_;
  std::size_t next_ = 0;  // among the line's words
  mesh_builder mesh_;
  std::map<std::string, int> name_uses_;
  std::vector<position> positions_;
};

}  // namespace

void read_stl(const model_job& job) { stl_reader(job).read(); }

void read_binary_stl(const model_job& job) {
  const std::string_view bytes = job.file.bytes;
  if (bytes.size() < 84) job.reject("this binary STL file is cut short in its header");
  const std::uint64_t count = little_endian(bytes.substr(80, 4));
  if (bytes.size() != 84 + 50 * count) {
    job.reject("this binary STL file is damaged or cut short: it announces " +
               std::to_string(count) + " triangles, which take " + std::to_string(84 + 50 * count) +
               " bytes, but has " + std::to_string(bytes.size()));
  }
  job.objects.source.unit = "triangle";
  job.objects.is_binary = true;
  job.objects.numbers.reserve(bytes.size() / 50 * 9);
  mesh_builder mesh(job);
  for (std::size_t id = 0; id < count; ++id) {
    mesh.add_face(id, [&](face_ring& corners, std::span<std::string_view> /*cells*/) {
      corners.resize(3);
      for (std::size_t at = 0; at < 9; ++at) {
        const double value = float_from(little_endian(bytes.substr(96 + 50 * id + 4 * at, 4)), 4);
        if (!std::isfinite(value)) throw bad_line(id, "a coordinate is not finite");
        corners[at / 3][at % 3] = literal_of(value);
      }
    });
  }
  mesh.finish();
}

}  // namespace find_pairs
