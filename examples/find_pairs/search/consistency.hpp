#pragma once

#include <string>
#include <vector>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

/// Throws a `failure` if a window of so many numbers is not one for these objects.
void require_window_size(const question& asked, std::size_t numbers);

/// Throws a `failure` unless the objects have depths that can be compared exactly.
void require_depths(const question& asked);

/// Throws a `failure` if the files, the window and the clearance do not go together. Returns notes
/// on what touching or a clearance means, where that may surprise.
std::vector<std::string> check_consistency(const question& asked);

}  // namespace find_pairs
