#include "find_pairs/picture/svg.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "find_pairs/read/text.hpp"

namespace find_pairs::svg {
namespace {

/// To a tenth of a pixel.
std::string length(double pixels) {
  std::array<char, 32> text{};
  const double rounded = std::round(pixels * 10) / 10 + 0.0;  // the sum is never -0
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), rounded).ptr};
}

std::string position(pixel_point at) { return length(at.x) + " " + length(at.y); }

/// The `d` of a path round the points within a radius of a segment.
std::string capsule(pixel_point from, pixel_point to, double true_radius) {
  // For a disk the chord is twice the rounded radius: any less, and the halves would bulge.
  const double radius = std::round(true_radius * 10) / 10;
  const pixel_point along{to.x - from.x, to.y - from.y};
  const double size = std::hypot(along.x, along.y);
  const pixel_point aside = size < 0.05
                                ? pixel_point{radius, 0}
                                : pixel_point{along.y / size * radius, -along.x / size * radius};
  std::string path = "M" + position({from.x - aside.x, from.y - aside.y});
  for (const double way : {1.0, -1.0}) {
    if (size >= 0.05) path += "l" + position({way * along.x, way * along.y});
    path += "a" + position({radius, radius}) + " 0 0 0 " +
            position({2 * way * aside.x, 2 * way * aside.y});
  }
  return path + "Z";
}

/// Leaves out vertices that print as the one before. A lone one is doubled, so that it shows.
std::string through(const drawing::path& points, bool is_closed) {
  std::string last = position(points.front());
  std::string path = "M" + last;
  for (const pixel_point point : points) {
    if (std::string next = position(point); next != last) path += "L" + (last = std::move(next));
  }
  if (path.size() == last.size() + 1) return path + "h0";
  if (is_closed && last == position(points.front())) path.resize(path.size() - last.size() - 1);
  return is_closed ? path + "Z" : path;
}

std::string path_element(const std::string& outline, const std::string& attributes = "") {
  return "<path d='" + outline + "'" + attributes + "/>";
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char byte : printable(text)) {
    if (byte == '&' || byte == '<' || byte == '>' || byte == '"' || byte == '\'') {
      safe += "&#" + std::to_string(int{byte}) + ";";
    } else {
      safe += byte;
    }
  }
  return safe;
}

std::string colour(std::uint32_t rgb) {
  std::string text = "#";
  for (int shift = 20; shift >= 0; shift -= 4) text += "0123456789abcdef"[(rgb >> shift) & 15];
  return text;
}

std::string outline(const pixel_box& box) {
  return "M" + position({box.left, box.top}) + "H" + length(box.right) + "V" + length(box.bottom) +
         "H" + length(box.left) + "Z";
}

std::string paths(const figure& shape, const view& seen, double boldness) {
  if (shape.fills_its_bounds()) return path_element(outline(seen.place(shape.bounds())));
  const drawing drawn(shape, seen);
  const auto width = [&](double least) {
    return " stroke-width='" + length(std::max(2 * drawn.radius + boldness, least)) + "'";
  };
  std::string all;
  for (const drawing::polygon& rings : drawn.polygons) {
    std::string edges;
    for (const drawing::path& ring : rings) edges += through(ring, true);
    all += path_element(edges, drawn.radius > 0 ? width(0) : "");
  }
  for (const drawing::path& line : drawn.lines) {
    constexpr double dot = 4;
    if (line.size() <= 2 && 2 * drawn.radius >= dot) {
      all += path_element(capsule(line.front(), line.back(), drawn.radius));
    } else {
      all += path_element(through(line, false), " fill='none'" + width(line.size() == 1 ? dot : 0));
    }
  }
  return all;
}

std::string region(const pixel_box& box, double margin) {
  return "x='" + length(box.left - margin) + "' y='" + length(box.top - margin) + "' width='" +
         length(box.right - box.left + 2 * margin) + "' height='" +
         length(box.bottom - box.top + 2 * margin) + "'";
}

std::string circle(pixel_point center, double radius) { return capsule(center, center, radius); }

}  // namespace find_pairs::svg
