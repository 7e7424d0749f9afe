#pragma once

#include <cstdint>
#include <vector>

#include "find_pairs/search/pair_search.hpp"

// The answers of --clusters and --by-group. An object may be several pieces, and its layers may be
// in several searches, so what the library finds for each is merged here.

namespace find_pairs {

/// For each object of one file, the least id that a chain of pairs links it to.
std::vector<std::uint32_t> clusters_of(const question& asked, const pair_search& search);

/// Each two groups that meet, in order. The example's first object is in the first group.
std::vector<pairscope::group_pair> meeting_groups(const question& asked, const pair_search& search);

}  // namespace find_pairs
