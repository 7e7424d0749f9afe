#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "pairscope/options.hpp"
#include "scenes/near_miss_scenes.hpp"

namespace bench {

/// A box or a window. In the plane, the third axis is 0.
using extent = near_miss::extent<3>;
using outline = std::vector<std::array<double, 2>>;  // counter-clockwise, not closed

enum class engine {
  segments,
  rectangles,
  boxes,
  fat_boxes,
  disks,
  polygons,
  capsules,
  lines,
  outlines,
  balls,
  triangles
};

inline constexpr std::array engine_names{"segments", "rectangles", "boxes",    "fat boxes",
                                         "disks",    "polygons",   "capsules", "lines",
                                         "outlines", "balls",      "triangles"};

/// The later ones are only in real files.
inline constexpr std::size_t built_in_engines = 6;

inline std::string name_of(engine kind) { return engine_names[static_cast<std::size_t>(kind)]; }

inline std::size_t dimension_of(engine kind) {
  return kind == engine::boxes || kind == engine::fat_boxes || kind >= engine::balls ? 3 : 2;
}

struct scene {
  std::vector<extent> boxes;  ///< The objects, or their bounds.
  std::vector<std::array<double, 3>> disks;
  std::vector<outline> polygons;
  std::vector<std::vector<double>> numbers;  ///< Of capsules, balls and triangles.
  std::vector<std::string> wkt;              ///< Of lines and outlines.
  std::size_t second_start = 0;              ///< Where the second set begins, or 0 for one set.
  std::optional<extent> near_miss_window;
  std::vector<pairscope::object_tag> tags;
  double clearance = 0;
};

enum class family { rare, light, dense, piles, near_miss, real, tagged };

/// A scene that is yet to be made.
struct recipe {
  engine kind;
  family group;
  std::string name;
  std::function<scene()> make;

  [[nodiscard]] std::string title() const { return name_of(kind) + ", " + name; }
};

std::vector<recipe> built_in_recipes(std::size_t count);
std::vector<recipe> real_recipes(const std::filesystem::path& folder);

void add_disk(scene& to, const std::array<double, 3>& disk);
void add_polygon(scene& to, outline polygon);

}  // namespace bench
