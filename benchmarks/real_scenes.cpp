#include <cstddef>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <utility>

#include "scene.hpp"

// The recipes of scenes that come from files.

namespace bench {
namespace {

scene read_scene(engine kind, const std::filesystem::path& file) {
  scene_file found = read_file(file);
  if (found.kind != (kind == engine::fat_boxes ? engine::boxes : kind))
    throw std::runtime_error(file.string() + " holds " + name_of(found.kind) + ", not " +
                             name_of(kind));
  return std::move(found.objects);
}

/// In the file of all layers, met1 follows li1 and mcon, and the via layer follows met1.
scene met1_against_via(const std::filesystem::path& file) {
  constexpr std::ptrdiff_t before_met1 = 465740 + 306448;
  constexpr std::ptrdiff_t met1 = 221569;
  constexpr std::ptrdiff_t via = 22493;
  scene layers = read_scene(engine::rectangles, file);
  if (std::ssize(layers.boxes) < before_met1 + met1 + via)
    throw std::runtime_error(file.string() + " is too short to hold the chip's layers");
  layers.boxes.resize(before_met1 + met1 + via);
  layers.boxes.erase(layers.boxes.begin(), layers.boxes.begin() + before_met1);
  layers.second_start = met1;
  return layers;
}

}  // namespace

bool has_its_files(const recipe& source) {
  for (const std::filesystem::path& file : source.files) {
    if (std::filesystem::exists(file)) continue;
    std::cerr << "skipping " << source.name << ": there is no " << file.string() << '\n';
    return false;
  }
  return true;
}

recipe recipe_for(const std::filesystem::path& file) {
  const auto found = std::make_shared<const scene_file>(read_file(file));
  if (!found->tags.empty())
    std::cerr << file.string() << ": its tags are not used, so every pair counts\n";
  return {found->kind,
          family::real,
          file.filename().string(),
          [found] { return found->objects; },
          {file}};
}

std::vector<recipe> real_recipes(const std::filesystem::path& folder) {
  std::vector<recipe> all;
  const auto add = [&](engine kind, const std::string& name) {
    const bool is_wkt =
        kind == engine::polygons || kind == engine::lines || kind == engine::outlines;
    const auto file = folder / (name + (is_wkt ? ".wkt.gz" : ".csv.gz"));
    all.push_back({kind, family::real, name, [=] { return read_scene(kind, file); }, {file}});
  };
  add(engine::segments, "chip_wires_segments");
  for (const char* name :
       {"chip_met1_rects", "chip_layers_rects", "world_borders_rects", "tokyo_building_rects"}) {
    add(engine::rectangles, name);
  }
  const auto chip = folder / "chip_layers_rects.csv.gz";
  all.push_back({engine::rectangles,
                 family::real,
                 "met1 against via",
                 [=] { return met1_against_via(chip); },
                 {chip}});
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

  // The file of tags has the same objects in the same order.
  const auto add_tagged = [&](engine kind, const std::string& name, const std::string& tags,
                              double clearance) {
    const auto file = folder / (name + ".csv.gz");
    const auto tags_file = folder / (tags + ".csv.gz");
    const auto make = [=] {
      scene objects = read_scene(kind, file);
      objects.tags = read_file(tags_file).tags;
      objects.clearance = clearance;
      return objects;
    };
    all.push_back({kind, family::tagged, name + " with tags", make, {file, tags_file}});
  };
  add_tagged(engine::segments, "chip_nets_segments", "chip_nets_segments", 340);
  add_tagged(engine::boxes, "clinic_triangle_boxes", "clinic_triangles", 0);
  add_tagged(engine::fat_boxes, "ribosome_atom_cubes", "ribosome_balls", 0);
  return all;
}

}  // namespace bench
