#pragma once

#include <string>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

/// Sets the geometry of --hits against the objects of one file, before their numbers are scaled. So
/// each pair is a hit, and any geometry goes with any kind. Throws a `failure`.
void ask_for_hits(question& asked, const std::string& wkt);

}  // namespace find_pairs
