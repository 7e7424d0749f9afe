#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "find_pairs/search/pair_search.hpp"

namespace find_pairs {

/// Streams the pairs as CSV, in blocks of whole lines. `write` is also told the pairs so far.
/// Labels are quoted, and those that a spreadsheet would run as formulas get an apostrophe first.
void list_pairs(const question& asked, const pair_search& search, bool with_gaps,
                const std::function<void(std::string_view, std::uint64_t)>& write);

}  // namespace find_pairs
