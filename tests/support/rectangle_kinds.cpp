#include "pairscope/rectangle_index.hpp"
#include "support/engine_adapter.hpp"

std::vector<engines::kind> engines::rectangle_kinds() {
  return both_policies<pairscope::rectangle_index, 2>("rectangle_index", family::rectangles);
}
