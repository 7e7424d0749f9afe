#include "find_pairs/search/consistency.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "find_pairs/maps/read_map.hpp"

namespace find_pairs {
namespace {

void require_one_space(const scene& first, const scene& second) {
  if (dimension_of(first.kind) != dimension_of(second.kind)) {
    throw failure(exit_code::bad_input, first.source.name + " holds " + name_of(first.kind) +
                                            " but " + second.source.name + " holds " +
                                            name_of(second.kind) + "; both must be 2D, or both 3D");
  }
  if (systems_differ(first, second)) {
    throw failure(exit_code::bad_input, "the reference systems differ: " + first.source.name +
                                            " is in " + first.system.name + " but " +
                                            second.source.name + " is in " + second.system.name +
                                            "; `ogr2ogr -t_srs` converts one");
  }
}

/// Whether two of the first thousand triangles share a corner, and no group rules them out.
bool has_mesh_neighbours(const scene& objects) {
  std::map<std::array<number, 3>, std::size_t> owners;
  for (std::size_t id = 0; id < std::min<std::size_t>(objects.size(), 1000); ++id) {
    for (auto rest = objects.numbers_of(id); !rest.empty(); rest = rest.subspan(3)) {
      const std::size_t other = owners.try_emplace({rest[0], rest[1], rest[2]}, id).first->second;
      const bool is_one_group = !objects.tags.empty() && objects.tags[id].group &&
                                objects.tags[id].group == objects.tags[other].group;
      if (other != id && !is_one_group) return true;
    }
  }
  return false;
}

}  // namespace

void require_window_size(const question& asked, std::size_t numbers) {
  if (numbers == 0 || numbers == 2 * asked.dimension()) return;
  throw failure(exit_code::bad_usage, "--window needs " + std::to_string(2 * asked.dimension()) +
                                          " numbers for " + name_of(asked.first.kind));
}

void require_depths(const question& asked) {
  for (const scene* objects : asked.scenes()) {
    if (objects->kind == object_kind::geometries) {
      throw failure(
          exit_code::bad_usage,
          "--min-depth is for convex objects, such as rectangles, disks and capsules, but " +
              objects->source.name + " holds geometries");
    }
    if (asked.cell.empty()) continue;
    // The way to an image is then exact in doubles, wherever it is short enough to matter.
    bool is_exact = !asked.is_rounded;
    for (std::size_t id = 0; id < objects->size() && facts_of(objects->kind).has_radius; ++id)
      is_exact &=
          objects->numbers_of(id).empty() || objects->numbers_of(id).back().nearest < 0x1p52;
    if (!is_exact) {
      throw failure(exit_code::bad_usage,
                    "--min-depth with --cell needs numbers that are not rounded, and radii within "
                    "15 places of the finest digit; write fewer digits");
    }
  }
}

std::vector<std::string> check_consistency(const question& asked) {
  require_one_space(asked.first, asked.second());
  require_window_size(asked, asked.window.size());
  std::vector<std::string> notes;
  if (asked.first.kind == object_kind::triangles && asked.touching && !asked.against &&
      !asked.min_depth && has_mesh_neighbours(asked.first)) {
    notes.push_back(asked.first.source.name +
                    ": triangles that share a corner or an edge, as neighbours in a mesh do, are "
                    "pairs too; --no-touching leaves them out");
  }
  if (asked.clearance.nearest == 0 && !asked.has_own_clearances()) return notes;
  for (const scene* objects : asked.scenes()) {
    const std::string& file = objects->source.name;
    const bool may_be_aligned =
        facts_of(objects->kind).is_aligned || objects->kind == object_kind::slanted_segments;
    if (objects->system.is_geographic) {
      notes.push_back(file +
                      " has longitude and latitude, which are taken as plane coordinates: the "
                      "clearance is in degrees, and no fixed distance on the ground");
    }
    if (may_be_aligned && !asked.is_aligned()) {
      notes.push_back("the clearance of the " + name_of(objects->kind) + " in " + file +
                      " is a distance here, and not a gap along each axis");
    }
  }
  return notes;
}

}  // namespace find_pairs
