#pragma once

#include <string>
#include <vector>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

/// Throws a `failure` if the files, the window and the clearance do not go together. Returns notes
/// on what a clearance means, where that may surprise.
std::vector<std::string> check_consistency(const question& asked);

}  // namespace find_pairs
