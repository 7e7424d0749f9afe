#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "find_pairs/write/pair_list.hpp"

// The CSV of --clusters and --by-group.

namespace find_pairs {

std::string cluster_list(std::span<const std::uint32_t> clusters);

/// Throws a `failure` if a group has no name, as in a file that an earlier find_pairs saved.
std::string group_list(std::span<const pairscope::group_pair> groups,
                       std::span<const std::string> names, const list_format& format);

}  // namespace find_pairs
