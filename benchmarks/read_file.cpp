#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "scene.hpp"
#include "scenes/real_data.hpp"

// Reads a file in one of the forms of docs/data.md. Peers do not check their input, so this does.

namespace bench {
namespace {

void require(bool holds, std::string_view fault) {
  if (!holds) throw std::invalid_argument(std::string(fault));
}

/// The part of a line that is yet to be read. Spaces between its words mean nothing.
class cursor {
 public:
  explicit cursor(std::string_view text) : rest_(text) { skip(0); }

  bool take(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    skip(word.size());
    return true;
  }

  void expect(std::string_view word) {
    if (!take(word)) refuse("'" + std::string(word) + "'");
  }

  void expect_end() const {
    if (!rest_.empty()) refuse("the end of the line");
  }

  template <class Number>
    requires std::floating_point<Number> || std::unsigned_integral<Number>
  Number number() {
    Number value{};
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc() || !std::isfinite(value))
      refuse(std::floating_point<Number> ? "a finite number" : "a whole number from 0");
    skip(static_cast<std::size_t>(end - rest_.data()));
    return value;
  }

  [[noreturn]] void refuse(const std::string& wanted) const {
    throw std::invalid_argument(
        "expected " + wanted + ", but " +
        (rest_.empty() ? "the line ends" : "found '" + std::string(rest_.substr(0, 20)) + "'"));
  }

 private:
  void skip(std::size_t count) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' ', count), rest_.size()));
  }

  std::string_view rest_;
};

struct csv_form {
  std::string_view header;
  engine kind;
};

constexpr std::array<csv_form, 7> csv_forms{{{"x1,y1,x2,y2", engine::segments},
                                             {"xmin,ymin,xmax,ymax", engine::rectangles},
                                             {"xmin,ymin,zmin,xmax,ymax,zmax", engine::boxes},
                                             {"x,y,r", engine::disks},
                                             {"x1,y1,x2,y2,r", engine::capsules},
                                             {"x,y,z,r", engine::balls},
                                             {"x1,y1,z1,x2,y2,z2,x3,y3,z3", engine::triangles}}};

/// A header's index here is its number of columns for the tag.
constexpr std::array<std::string_view, 3> tag_headers{"", ",group", ",group,layers"};

/// The box around some points, grown by a radius.
extent bounds_of(std::span<const double> numbers, std::size_t dimension, double radius) {
  extent bounds{};
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    const std::size_t axis = at % dimension;
    bounds.lo[axis] = std::min(at == axis ? HUGE_VAL : bounds.lo[axis], numbers[at] - radius);
    bounds.hi[axis] = std::max(at == axis ? -HUGE_VAL : bounds.hi[axis], numbers[at] + radius);
  }
  return bounds;
}

void add_object(scene& to, engine kind, const std::vector<double>& numbers) {
  const std::size_t dimension = dimension_of(kind);
  const bool is_round = kind == engine::disks || kind == engine::capsules || kind == engine::balls;
  const double radius = is_round ? numbers.back() : 0;
  require(!is_round || radius > 0, "the radius must be above 0");
  if (kind == engine::segments) {
    require(numbers[0] == numbers[2] || numbers[1] == numbers[3],
            "a segment must be horizontal or vertical; write slanted ones as WKT");
  } else if (kind == engine::rectangles || kind == engine::boxes) {
    for (std::size_t axis = 0; axis < dimension; ++axis)
      require(numbers[axis] <= numbers[dimension + axis], "a minimum is above its maximum");
  } else if (kind == engine::capsules) {
    require(std::ranges::all_of(numbers, [](double each) { return each == std::round(each); }),
            "the peers test capsules in integers, so scale these to whole numbers");
  }
  if (kind == engine::disks) {
    add_disk(to, {numbers[0], numbers[1], radius});
    return;
  }
  const std::span points(numbers.data(), numbers.size() - (is_round ? 1 : 0));
  to.boxes.push_back(bounds_of(points, dimension, radius));
  if (kind >= engine::capsules) to.numbers.push_back(numbers);
}

void read_csv_line(cursor line, const csv_form& form, std::size_t tag_columns, scene_file& to) {
  std::vector<double> numbers{line.number<double>()};
  for (auto commas = std::ranges::count(form.header, ','); commas > 0; --commas) {
    line.expect(",");
    numbers.push_back(line.number<double>());
  }
  const auto next_whole = [&] {
    line.expect(",");
    return line.number<std::uint64_t>();
  };
  if (tag_columns > 0) to.tags.push_back({.group = next_whole()});
  if (tag_columns > 1) to.tags.back().layers = next_whole();
  line.expect_end();
  add_object(to.objects, form.kind, numbers);
}

/// Reads a list of points if `depth` is 1, and else a list of lists. Appends their coordinates.
void read_list(cursor& line, int depth, bool of_rings, std::vector<double>& numbers) {
  const std::size_t first = numbers.size();
  line.expect("(");
  do {
    if (depth > 1) {
      read_list(line, depth - 1, of_rings, numbers);
    } else {
      numbers.push_back(line.number<double>());
      numbers.push_back(line.number<double>());
    }
  } while (line.take(","));
  line.expect(")");
  if (depth > 1) return;
  const std::span chain = std::span(numbers).subspan(first);
  require(chain.size() >= 4, "a line or a ring has only one point");
  require(!of_rings || (chain.size() >= 8 && std::ranges::equal(chain.first(2), chain.last(2))),
          "a ring must have at least four points, and end at its first");
}

/// A polygon of one ring goes into `polygons` as well as into `wkt`.
void read_wkt_line(const std::string& text, scene_file& to) {
  cursor line(text);
  const bool is_multi = line.take("MULTI");
  const bool is_polygon = line.take("POLYGON");
  if (!is_polygon && !line.take("LINESTRING"))
    cursor(text).refuse("LINESTRING, POLYGON, MULTILINESTRING or MULTIPOLYGON");
  const engine kind = is_polygon ? engine::outlines : engine::lines;
  require(to.objects.wkt.empty() || kind == to.kind, "a file cannot mix lines and polygons");
  to.kind = kind;
  std::vector<double> numbers;
  read_list(line, (is_polygon ? 2 : 1) + (is_multi ? 1 : 0), is_polygon, numbers);
  line.expect_end();

  to.objects.wkt.push_back(text);
  to.objects.boxes.push_back(bounds_of(numbers, 2, 0));
  if (!is_polygon || std::ranges::count(text, '(') != 2) return;
  outline& ring = to.objects.polygons.emplace_back();
  for (std::size_t at = 0; at + 2 < numbers.size(); at += 2)
    ring.push_back({numbers[at], numbers[at + 1]});
}

using line_reader = std::function<void(const std::string&)>;

line_reader reader_for(const std::string& header, scene_file& to) {
  if (header == "wkt") return [&to](const std::string& text) { read_wkt_line(text, to); };
  std::string known = "wkt";
  for (const csv_form& form : csv_forms) {
    known.append("\n  ").append(form.header);
    for (std::size_t tags = 0; tags < tag_headers.size(); ++tags) {
      if (header != std::string(form.header).append(tag_headers[tags])) continue;
      to.kind = form.kind;
      return [&to, form, tags](const std::string& text) {
        read_csv_line(cursor(text), form, tags, to);
      };
    }
  }
  throw std::invalid_argument("the header must be one of these:\n  " + known);
}

}  // namespace

std::runtime_error fault_in(const std::filesystem::path& file, std::size_t line,
                            const std::string& cause) {
  return std::runtime_error(file.string() + ", line " + std::to_string(line) + ": " + cause);
}

scene_file read_file(const std::filesystem::path& file) {
  std::vector<std::string> lines = real_data::all_lines(file);
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  if (lines.empty()) throw fault_in(file, 1, "the file is empty");
  scene_file made;
  std::size_t at = 0;
  try {
    const line_reader read = reader_for(lines.front(), made);
    while (++at < lines.size()) read(lines[at]);
    require(!made.objects.boxes.empty(), "no object follows the header");
  } catch (const std::invalid_argument& error) {
    throw fault_in(file, at + 1, error.what());
  }
  if (made.objects.polygons.size() == made.objects.boxes.size()) {
    made.kind = engine::polygons;
    made.objects.wkt = std::vector<std::string>();
  } else {
    made.objects.polygons.clear();
  }
  return made;
}

}  // namespace bench
