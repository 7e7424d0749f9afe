#include "pairscope/box_index.hpp"
#include "support/engine_adapter.hpp"

std::vector<engines::kind> engines::box_kinds() {
  return both_policies<pairscope::box_index, 3>("box_index", family::boxes);
}
