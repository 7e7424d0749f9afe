#include "pairscope/rectangle_index.hpp"
#include "support/engine_adapter.hpp"

namespace {
template <class Geometry, class Policy>
using engine = pairscope::rectangle_index<Geometry, Policy>;
}

std::vector<engines::kind> engines::rectangle_kinds() {
  return both_policies<engine, 2>("rectangle_index", family::rectangles);
}
