#include <algorithm>
#include <utility>

#include <cmath>

#include "scene.hpp"
#include "scenes/real_data.hpp"

namespace bench {
namespace {

/// Around the points in the first `count` numbers, grown by a radius.
extent bounds_of(const std::vector<double>& numbers, std::size_t count, std::size_t dimension,
                 double radius) {
  extent bounds{};
  for (std::size_t at = 0; at < count; ++at) {
    const std::size_t axis = at % dimension;
    bounds.lo[axis] = std::min(at == axis ? HUGE_VAL : bounds.lo[axis], numbers[at] - radius);
    bounds.hi[axis] = std::max(at == axis ? -HUGE_VAL : bounds.hi[axis], numbers[at] + radius);
  }
  return bounds;
}

scene read_scene(engine kind, const std::filesystem::path& file) {
  scene made;
  for (const std::string& line : real_data::lines(file)) {
    const std::vector<double> numbers = real_data::numbers(line);
    if (kind == engine::lines || kind == engine::outlines) {
      made.wkt.push_back(line);
      made.boxes.push_back(bounds_of(numbers, numbers.size(), 2, 0));
    } else if (kind >= engine::capsules) {
      const std::size_t count = kind == engine::capsules ? 4 : (kind == engine::balls ? 3 : 9);
      made.numbers.push_back(numbers);
      made.boxes.push_back(bounds_of(numbers, count, dimension_of(kind),
                                     kind == engine::triangles ? 0 : numbers.at(count)));
    } else if (kind == engine::disks) {
      add_disk(made, {numbers.at(0), numbers.at(1), numbers.at(2)});
    } else if (kind == engine::polygons) {
      outline ring;
      for (std::size_t at = 0; at + 2 < numbers.size(); at += 2) {
        ring.push_back({numbers[at], numbers[at + 1]});
      }
      add_polygon(made, std::move(ring));
    } else {
      made.boxes.push_back(bounds_of(numbers, 2 * dimension_of(kind), dimension_of(kind), 0));
    }
  }
  return made;
}

/// In the file of all layers, met1 follows li1 and mcon, and the via layer follows met1.
scene met1_against_via(const std::filesystem::path& file) {
  constexpr std::ptrdiff_t before_met1 = 465740 + 306448;
  constexpr std::ptrdiff_t met1 = 221569;
  constexpr std::ptrdiff_t via = 22493;
  scene layers = read_scene(engine::rectangles, file);
  layers.boxes.resize(before_met1 + met1 + via);
  layers.boxes.erase(layers.boxes.begin(), layers.boxes.begin() + before_met1);
  layers.second_start = met1;
  return layers;
}

/// `tags_file` has the same objects in the same order, with a tag after some numbers.
scene with_tags(scene objects, const std::filesystem::path& tags_file, std::size_t numbers,
                double clearance) {
  for (const std::string& line : real_data::lines(tags_file)) {
    objects.tags.push_back(real_data::tag_after(real_data::numbers(line), numbers));
  }
  objects.clearance = clearance;
  return objects;
}

}  // namespace

std::vector<recipe> real_recipes(const std::filesystem::path& folder) {
  std::vector<recipe> all;
  const auto add = [&](engine kind, const std::string& name) {
    const bool is_wkt =
        kind == engine::polygons || kind == engine::lines || kind == engine::outlines;
    const auto file = folder / (name + (is_wkt ? ".wkt.gz" : ".csv.gz"));
    all.push_back({kind, family::real, name, [=] { return read_scene(kind, file); }});
  };
  add(engine::segments, "chip_wires_segments");
  for (const char* name :
       {"chip_met1_rects", "chip_layers_rects", "world_borders_rects", "tokyo_building_rects"}) {
    add(engine::rectangles, name);
  }
  all.push_back({engine::rectangles, family::real, "met1 against via",
                 [=] { return met1_against_via(folder / "chip_layers_rects.csv.gz"); }});
  add(engine::boxes, "clinic_element_boxes");
  add(engine::boxes, "clinic_triangle_boxes");
  add(engine::fat_boxes, "ribosome_atom_cubes");
  add(engine::disks, "moon_craters_disks");
  add(engine::disks, "cities_disks");
  add(engine::polygons, "tokyo_buildings");
  add(engine::polygons, "tokyo_buildings_fat_convex");
  add(engine::capsules, "board_tracks_capsules");
  add(engine::lines, "rivers_rails_lines");
  add(engine::outlines, "regions_lakes_polygons");
  add(engine::balls, "ribosome_balls");
  add(engine::triangles, "clinic_triangles");

  const auto add_tagged = [&](engine kind, const std::string& name, const std::string& tags,
                              std::size_t numbers, double clearance) {
    all.push_back({kind, family::tagged, name + " with tags", [=] {
                     return with_tags(read_scene(kind, folder / (name + ".csv.gz")),
                                      folder / (tags + ".csv.gz"), numbers, clearance);
                   }});
  };
  add_tagged(engine::segments, "chip_nets_segments", "chip_nets_segments", 4, 340);
  add_tagged(engine::boxes, "clinic_triangle_boxes", "clinic_triangles", 9, 0);
  add_tagged(engine::fat_boxes, "ribosome_atom_cubes", "ribosome_balls", 4, 0);
  return all;
}

}  // namespace bench
