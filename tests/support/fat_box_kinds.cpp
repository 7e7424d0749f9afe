#include "pairscope/fat_box_index.hpp"
#include "support/engine_adapter.hpp"

namespace {
template <class Geometry, class Policy>
using engine = pairscope::fat_box_index<Geometry, Policy>;
}

std::vector<engines::kind> engines::fat_box_kinds() {
  return both_policies<engine, 3>("fat_box_index", family::fat_boxes);
}
