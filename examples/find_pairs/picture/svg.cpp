#include "find_pairs/picture/svg.hpp"

#include <array>
#include <charconv>
#include <cmath>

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

std::string circle(pixel_circle disk) {
  // The chord is twice the rounded radius: any less, and the halves would bulge.
  const double radius = std::round(disk.radius * 10) / 10;
  const std::string half = "a" + position({radius, radius}) + " 0 0 0 ";
  return "M" + position({disk.center.x - radius, disk.center.y}) + half +
         position({2 * radius, 0}) + half + position({-2 * radius, 0}) + "Z";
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

std::string outline(const figure& shape, const view& seen) {
  if (shape.fills_its_bounds()) return outline(seen.place(shape.bounds()));
  if (shape.objects.kind == object_kind::disks) return circle(seen.place_disk(shape));
  std::string path;
  for (const ring& each : shape.objects.rings_of(shape.id)) {
    const auto numbers = shape.objects.numbers_of(each);
    for (std::size_t at = 0; at + 2 < numbers.size(); at += 2) {
      path += at == 0 ? 'M' : 'L';
      path += position(seen.place(numbers[at], numbers[at + 1]));
    }
    path += 'Z';
  }
  return path;
}

}  // namespace find_pairs::svg
