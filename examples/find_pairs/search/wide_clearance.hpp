#pragma once

#include <cstdint>

#include "find_pairs/search/question.hpp"

// The engines take a clearance as a double. A wide one is an integer past 2^53 that no double
// equals, so most of it is moved into the objects.

namespace find_pairs {

/// The clearance is `rest + 2 * growth`.
struct clearance_parts {
  double rest;
  std::uint64_t growth;  ///< 0 unless the clearance is wide.
};

clearance_parts split_clearance(number clearance);

/// Whether the objects have corners or radii that a clearance can be moved into, and all have the
/// same clearance.
bool can_grow(const question& asked);

/// A question with the same answer, whose clearance is a double. Segments become rectangles.
/// Requires valid objects. Throws a `failure` if the numbers are not 64-bit integers of one type,
/// or if the objects cannot grow, or a radius would outgrow it.
question with_grown_objects(question asked);

}  // namespace find_pairs
