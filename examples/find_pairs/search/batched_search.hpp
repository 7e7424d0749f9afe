#pragma once

#include <memory>

#include "find_pairs/search/pair_search.hpp"

namespace find_pairs {

/// The search for a question with more than 64 layers. Each batch of layers gets an index of its
/// own, and the objects that are on every layer get up to two more, so no object is in more than
/// three. Together they keep to `memory_limit`.
std::unique_ptr<pair_search> search_in_batches(const question& asked,
                                               const pairscope::options& settings,
                                               bool needs_index);

}  // namespace find_pairs
