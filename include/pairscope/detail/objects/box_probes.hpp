#pragma once

// The probes of the four axis-aligned engines: a box of any coordinate type, or a segment.

#include <algorithm>
#include <cstddef>
#include <stdexcept>

#include "pairscope/detail/objects/probe_query.hpp"
#include "pairscope/detail/objects/read_boxes.hpp"

namespace pairscope::detail {

/// Makes the query for a box whose own clearance is `own`. Needs the standard mode.
template <wide_coordinate T, std::size_t D, bool AreSegments, wide_coordinate Other>
void probe_with(const box_list<T, D, AreSegments>& list, const aabb<Other, D>& given, double own,
                query_user<box_list<T, D, AreSegments>> use, bool is_segment = AreSegments) {
  if (list.has_lost_boxes && own > 0) {
    fail(std::invalid_argument(
        "pairscope: this index is from a file of format 1, which did not keep its flat boxes, and "
        "a probe with a clearance could hit them; build the index again"));
  }
  const real_bounds<D> box(given);
  const auto meets = [&](const aabb<T, D>& object, double clearance) {
    const box_rule<D> rule{clearance, list.touching};
    return rule.meet(box, real_bounds<D>(object)) && !rule.is_void(box, is_segment) &&
           !rule.is_void(object, AreSegments);
  };
  const auto grown_by = [&](double clearance) {
    return clearance == 0 ? box : real_bounds<D>(box_rule<D>{clearance, true}.bounds(box));
  };
  const double least = list.clearances.least();
  probe_query<box_list<T, D, AreSegments>> query{
      grown_by(list.clearances.covering(own)), {}, meets};
  if (!box_rule<D>{least, list.touching}.is_void(box, is_segment))
    query.sure = list.rough(own > least ? grown_by(least) : query.outer);
  use(query);
}

/// Validates a user's shape, and makes its query.
template <wide_coordinate T, std::size_t D, bool AreSegments, std::destructible Shape>
void read_probe(const box_list<T, D, AreSegments>& list, const Shape& shape, double own,
                bool /*strict_polygons*/, query_user<box_list<T, D, AreSegments>> use) {
  namespace bg = boost::geometry;
  constexpr bool is_segment = AreSegments && tagged<Shape, bg::segment_tag>;
  if constexpr (require_readable<
                    Shape, std::conditional_t<is_segment, bg::segment_tag, bg::box_tag>, D>()) {
    const auto box = box_reader<Shape, D>::read(shape, {input_set::only, 0});
    in_standard_mode([&] { probe_with(list, box, own, use, is_segment); });
  }
}

}  // namespace pairscope::detail
