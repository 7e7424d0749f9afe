#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "pairscope/options.hpp"
#include "scenes/near_miss_scenes.hpp"

namespace bench {

/// A box or a window. In the plane, the third axis is 0.
using extent = near_miss::extent<3>;
using outline = std::vector<std::array<double, 2>>;  // not closed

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

/// The later ones are only in files.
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
  std::vector<std::filesystem::path> files{};  ///< What it reads, the objects' file first.

  [[nodiscard]] std::string title() const { return name_of(kind) + ", " + name; }
};

std::vector<recipe> built_in_recipes(std::size_t count);
/// The recipes for all the real files of docs/data.md, whether or not the folder has them.
std::vector<recipe> real_recipes(const std::filesystem::path& folder);
/// Reads a user's file at once, so that a fault in it shows before anything is timed.
recipe recipe_for(const std::filesystem::path& file);
/// If a file is missing, says that the scene is skipped.
bool has_its_files(const recipe& source);

struct scene_file {
  engine kind{};
  scene objects;
  std::vector<pairscope::object_tag> tags;  ///< They are kept apart, since few scenes use them.
};

/// Reads CSV or WKT, gzipped or not. A header is followed by one object on each line.
scene_file read_file(const std::filesystem::path& file);
std::runtime_error fault_in(const std::filesystem::path& file, std::size_t line,
                            const std::string& cause);

void add_disk(scene& to, const std::array<double, 3>& disk);
void add_polygon(scene& to, outline polygon);

}  // namespace bench
