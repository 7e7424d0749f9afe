#include "pairscope/box_index.hpp"
#include "support/engine_adapter.hpp"

namespace {
template <class Geometry, class Policy>
using engine = pairscope::box_index<Geometry, Policy>;
}

std::vector<engines::kind> engines::box_kinds() {
  return both_policies<engine, 3>("box_index", family::boxes);
}
