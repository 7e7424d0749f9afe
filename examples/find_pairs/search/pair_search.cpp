#include "find_pairs/search/pair_search.hpp"

#include <algorithm>

#include <pairscope/errors.hpp>

#include "find_pairs/failure.hpp"
#include "find_pairs/search/wide_clearance.hpp"

namespace find_pairs {
namespace {

void require_consistent(const question& asked) {
  const object_kind kind = asked.first.kind;
  if (asked.second().kind != kind) {
    throw failure(exit_code::bad_input,
                  asked.first.source + " holds " + name_of(kind) + " but " + asked.second().source +
                      " holds " + name_of(asked.second().kind) + "; both must hold the same kind");
  }
  if (!asked.window.empty() && asked.window.size() != 2 * dimension_of(kind)) {
    throw failure(exit_code::bad_usage, "--window needs " + std::to_string(2 * dimension_of(kind)) +
                                            " numbers for " + name_of(kind));
  }
  if (asked.clearance.nearest != 0 && kind == object_kind::polygons) {
    throw failure(exit_code::bad_usage, "--clearance does not apply to polygons");
  }
}

/// Whether all but one box in a hundred are within a factor of four of a cube.
bool mostly_fat(const question& asked) {
  std::size_t boxes = 0;
  std::size_t thin = 0;
  for (const scene* objects : asked.scenes()) {
    for (std::size_t id = 0; id < objects->size(); ++id, ++boxes) {
      const auto corners = objects->numbers_of(id);
      const auto side = [&](std::size_t axis) {
        return corners[3 + axis].nearest - corners[axis].nearest + asked.clearance.nearest;
      };
      const auto [shortest, longest] = std::minmax({side(0), side(1), side(2)});
      if (longest > 4 * shortest) ++thin;
    }
  }
  return 100 * thin <= boxes;
}

std::unique_ptr<pair_search> build(const question& asked, const pairscope::options& settings) {
  switch (asked.first.kind) {
    case object_kind::segments:
      return index_segments(asked, settings);
    case object_kind::rectangles:
      return index_rectangles(asked, settings);
    case object_kind::boxes:
      return mostly_fat(asked) ? index_fat_boxes(asked, settings) : index_boxes(asked, settings);
    case object_kind::disks:
      return index_disks(asked, settings);
    default:
      return index_polygons(asked, settings);
  }
}

}  // namespace

std::unique_ptr<pair_search> prepare_search(const question& asked, pairscope::options settings) {
  require_consistent(asked);
  settings.touching = asked.touching;
  std::vector<pairscope::object_tag> tags;
  for (const scene* objects : asked.scenes()) {
    tags.insert(tags.end(), objects->tags.begin(), objects->tags.end());
  }
  settings.tags = tags;
  try {
    if (fits<double>(asked.clearance)) {
      settings.clearance = asked.clearance.nearest;
      return build(asked, settings);
    }
    // Growth would hide an inverted box, a slanted segment or a negative radius.
    build(asked, {.cache_bytes_per_object = 0, .memory_limit = settings.memory_limit});
    const question grown = with_grown_objects(asked);
    settings.clearance = grown.clearance.nearest;
    return build(grown, settings);
  } catch (const pairscope::invalid_object& bad) {
    const scene& objects = bad.set() == pairscope::input_set::second ? asked.second() : asked.first;
    std::string cause = "the object " + bad.cause();
    if (objects.kind == object_kind::segments) {
      cause += "; if these are the corners of rectangles, pass --kind rectangles";
    }
    throw bad_line(objects.objects[bad.position()].line, cause).in(objects.source);
  }
}

}  // namespace find_pairs
