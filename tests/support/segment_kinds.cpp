#include "pairscope/segment_index.hpp"
#include "support/engine_adapter.hpp"

namespace {
template <class Geometry, class Policy>
using engine = pairscope::segment_index<Geometry, Policy>;
}

std::vector<engines::kind> engines::segment_kinds() {
  return both_policies<engine, 2, boost::geometry::segment_tag>("segment_index", family::segments);
}
