#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/geometry/shapes/real.hpp"
#include "pairscope/geometry/shapes/shape_set.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/groups.hpp"
#include "pairscope/support/sort.hpp"

namespace pairscope::detail {

/// The bounds of some shapes, less the empty ones.
struct shape_bounds {
  /// `chosen` are rising ids, which run on from one set to the next. `sizes` has each set's.
  template <shape_set Shapes>
  shape_bounds(const Shapes& shapes, buffer<std::uint32_t> chosen,
               std::span<const std::size_t> sizes, const build_step& step)
      : ids(std::move(chosen)), boxes(ids.size()), sets(sizes.size()) {
    step.for_each_item(ids.size(), [&](std::size_t at) { boxes[at] = shapes.bounds(ids[at]); });
    std::size_t kept = 0;
    while (kept < ids.size() && !is_empty(boxes[kept])) ++kept;
    for (std::size_t at = kept; at < ids.size(); ++at) {
      if (is_empty(boxes[at])) continue;
      ids[kept] = ids[at];
      boxes[kept++] = boxes[at];
    }
    ids.resize(kept);
    boxes.resize(kept);
    split = count_before(ids, [&](std::uint32_t id) { return id < sizes[0]; });
  }

  /// The same shapes in spatial order, given the keys of `boxes`.
  [[nodiscard]] numbered_objects<2> numbered(std::span<const key_box<2>> keys,
                                             const build_step& step) const {
    numbered_objects<2> objects;
    for (std::size_t set = 0; set < sets; ++set) {
      const std::size_t count = set == 0 ? split : ids.size() - split;
      objects.add_in_spatial_order(keys.subspan(set * split, count),
                                   member_span(ids).subspan(set * split, count),
                                   step.share(set, sets));
    }
    return objects;
  }

  buffer<std::uint32_t> ids;
  buffer<bounding_box> boxes;
  std::size_t sets;
  std::size_t split = 0;  ///< How many are of the first set.
};

}  // namespace pairscope::detail
