#pragma once

#include <cstddef>
#include <vector>

#include "../contestants/contestant.hpp"
#include "../contestants/user_objects.hpp"
#include "../stopwatch.hpp"
#include "../table.hpp"
#include "engines/shapes.hpp"

// The tables of the benchmark of an editor's questions.

namespace bench {

using track = pairscope::capsule<point<2>>;

/// Cubes as wide as the median object, each at a random spot in the bounds of a random object.
std::vector<extent> small_boxes(const scene& objects, std::size_t dimension, std::size_t count);

void print_hits(const recipe& source);
void print_clearances(const recipe& source);
void print_drags(const recipe& source);
void print_gaps(const recipe& source);

}  // namespace bench
