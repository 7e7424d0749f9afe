#include "find_pairs/search/consistency.hpp"

namespace find_pairs {
namespace {

void require_one_space(const scene& first, const scene& second) {
  if (dimension_of(first.kind) != dimension_of(second.kind)) {
    throw failure(exit_code::bad_input, first.source.name + " holds " + name_of(first.kind) +
                                            " but " + second.source.name + " holds " +
                                            name_of(second.kind) + "; both must be 2D, or both 3D");
  }
  if (first.system.differs_from(second.system)) {
    throw failure(exit_code::bad_input, "the reference systems differ: " + first.source.name +
                                            " is in " + first.system.name + " but " +
                                            second.source.name + " is in " + second.system.name +
                                            "; `ogr2ogr -t_srs` converts one");
  }
}

}  // namespace

void require_window_size(const question& asked, std::size_t numbers) {
  if (numbers == 0 || numbers == 2 * asked.dimension()) return;
  throw failure(exit_code::bad_usage, "--window needs " + std::to_string(2 * asked.dimension()) +
                                          " numbers for " + name_of(asked.first.kind));
}

std::vector<std::string> check_consistency(const question& asked) {
  require_one_space(asked.first, asked.second());
  require_window_size(asked, asked.window.size());
  std::vector<std::string> notes;
  if (asked.clearance.nearest == 0) return notes;
  for (const scene* objects : asked.scenes()) {
    const std::string& file = objects->source.name;
    const bool may_be_aligned =
        facts_of(objects->kind).is_aligned || objects->kind == object_kind::slanted_segments;
    if (objects->system.is_geographic) {
      notes.push_back(file +
                      " has longitude and latitude, which are taken as plane coordinates: the "
                      "clearance is in degrees, and no fixed distance on the ground");
    }
    if (asked.is_aligned() || objects->kind == object_kind::balls) continue;
    if (asked.dimension() == 3) {
      throw failure(exit_code::bad_usage,
                    "--clearance applies in 3D to balls alone or to boxes alone, but " + file +
                        " holds " + name_of(objects->kind) +
                        (may_be_aligned ? " and the other file does not" : ""));
    }
    if (may_be_aligned) {
      notes.push_back("the clearance of the " + name_of(objects->kind) + " in " + file +
                      " is a distance here, and not a gap along each axis");
    }
  }
  return notes;
}

}  // namespace find_pairs
