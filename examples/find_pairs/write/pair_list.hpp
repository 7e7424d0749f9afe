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

/// Takes whole lines, and the number of pairs so far.
using block_writer = std::function<void(std::string_view, std::uint64_t)>;

/// Streams the pairs as CSV, which all cores format. Both callbacks run on the calling thread.
void list_pairs(const question& asked, const pair_search& search, const list_format& format,
                const block_writer& write);

}  // namespace find_pairs
