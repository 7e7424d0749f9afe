#include "pairscope/fat_box_index.hpp"
#include "support/engine_adapter.hpp"

std::vector<engines::kind> engines::fat_box_kinds() {
  return both_policies<pairscope::fat_box_index, 3>("fat_box_index", family::fat_boxes);
}
