#include "find_pairs/picture/shading.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "find_pairs/picture/png.hpp"
#include "find_pairs/picture/raster.hpp"

namespace find_pairs {
namespace {

/// How many pixels lie wholly before a place.
std::size_t pixels_before(double at, std::size_t size) {
  return static_cast<std::size_t>(std::clamp(at, 0.0, static_cast<double>(size)));
}

/// Few, which keeps the image small.
constexpr std::size_t shades = 7;

/// 0 for a clear pixel, and else its rank among the others, so that a few piles do not wash out
/// the rest.
std::vector<std::uint8_t> shades_of(const std::vector<std::int32_t>& counts) {
  std::vector<std::int32_t> sorted = counts;
  std::erase(sorted, 0);
  std::ranges::sort(sorted);
  std::vector<std::uint8_t> levels(counts.size());
  for (std::size_t at = 0; at < counts.size(); ++at) {
    if (counts[at] == 0) continue;
    const auto lower = std::ranges::lower_bound(sorted, counts[at]) - sorted.begin();
    levels[at] =
        static_cast<std::uint8_t>(1 + shades * static_cast<std::size_t>(lower) / sorted.size());
  }
  return levels;
}

}  // namespace

shading::shading(const view& seen)
    : seen_(seen),
      width_(static_cast<std::size_t>(seen.width())),
      height_(static_cast<std::size_t>(seen.height())),
      changes_((width_ + 1) * (height_ + 1)) {}

void shading::add(std::span<const figure> figures, const extent& bounds) {
  const pixel_box box = seen_.place(bounds);
  ++work_;
  if (std::ranges::all_of(figures, &figure::fills_its_bounds) || box.is_speck()) {
    add_box(box);
    return;
  }
  pixel_runs inside = raster_of(drawing(figures.front(), seen_), box, work_);
  for (const figure& shape : figures.subspan(1)) {
    inside = common_pixels(inside, raster_of(drawing(shape, seen_), box, work_));
  }
  for (const pixel_run run : inside) {
    add_box({1.0 * run.left, 1.0 * run.row, 1.0 * run.right, 1.0 * run.row});
  }
}

void shading::add_box(const pixel_box& box) {
  const std::size_t left = pixels_before(box.left, width_);
  const std::size_t right = pixels_before(box.right + 1, width_);
  const std::size_t top = pixels_before(box.top, height_) * (width_ + 1);
  const std::size_t bottom = pixels_before(box.bottom + 1, height_) * (width_ + 1);
  ++changes_[top + left];
  --changes_[top + right];
  --changes_[bottom + left];
  ++changes_[bottom + right];
}

std::string shading::image(std::uint32_t colour, double least_opacity, double most_opacity) const {
  std::vector<std::int32_t> counts(width_ * height_);
  for (std::size_t row = 0; row < height_; ++row) {
    std::int32_t in_row = 0;
    for (std::size_t column = 0; column < width_; ++column) {
      in_row += changes_[row * (width_ + 1) + column];
      counts[row * width_ + column] = in_row + (row == 0 ? 0 : counts[(row - 1) * width_ + column]);
    }
  }

  std::array<std::uint8_t, shades + 1> opacities{};
  for (std::size_t shade = 0; shade < shades; ++shade) {
    const double share = static_cast<double>(shade) / (shades - 1);
    opacities[shade + 1] =
        static_cast<std::uint8_t>(255 * std::lerp(least_opacity, most_opacity, share));
  }
  return "<image width='" + std::to_string(width_) + "' height='" + std::to_string(height_) +
         "' href='" + png_url(shades_of(counts), width_, colour, opacities) + "'/>\n";
}

}  // namespace find_pairs
