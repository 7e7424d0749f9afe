#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "find_pairs/search/pair_search.hpp"

namespace find_pairs {

struct list_format {
  bool with_gaps = false;
  /// If there is one, names that a spreadsheet would run as formulas get an apostrophe first, and
  /// this is told the first such name.
  std::function<void(std::string_view)> on_first_formula = nullptr;
};

/// Streams the pairs as CSV, in blocks of whole lines. `write` is also told the pairs so far.
void list_pairs(const question& asked, const pair_search& search, const list_format& format,
                const std::function<void(std::string_view, std::uint64_t)>& write);

}  // namespace find_pairs
