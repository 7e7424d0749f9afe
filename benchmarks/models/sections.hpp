#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "../contestants/contestant.hpp"
#include "../stopwatch.hpp"
#include "../table.hpp"

// The tables of the benchmark of buildings and molecules.

namespace bench {

using element_pairs = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

/// Builds a tree of FCL's for each element. The result lists those within a clearance, in order.
std::function<element_pairs(double clearance)> fcl_elements(const scene_file& file);

void print_clashes(const recipe& building);
void print_neighbours(const recipe& molecule);
void print_clusters(const recipe& source);

}  // namespace bench
