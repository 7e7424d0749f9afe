#pragma once

#include <string>
#include <vector>

#include "find_pairs/search/question.hpp"

namespace find_pairs {

struct screening {
  bool strict = false;        ///< A polygon that is not valid is a bad object too.
  bool skip_invalid = false;  ///< A bad object is skipped, and is no `failure`.
};

/// Finds inverted boxes, negative radii and polygons that are not valid, among numbers that
/// `make_whole` has settled. Returns, for each file, a note on those polygons, and one on all the
/// objects that have been skipped.
std::vector<std::string> screen(question& asked, screening rules);

}  // namespace find_pairs
