#include "pairscope/segment_index.hpp"
#include "support/engine_adapter.hpp"

std::vector<engines::kind> engines::segment_kinds() {
  return both_policies<pairscope::segment_index, 2, boost::geometry::segment_tag>("segment_index",
                                                                                  family::segments);
}
