#pragma once

#include <functional>

#include "find_pairs/search/pair_search.hpp"

namespace find_pairs {

/// Measures pairs of the question's objects, in the search's index if that can. It refers to both.
std::function<gap(pairscope::id_pair)> gap_finder(const question& asked, const pair_search& search);

/// Whether an object is so large that an index costs less than copying it for each of its pairs.
bool gaps_need_index(const question& asked);

}  // namespace find_pairs
