#include "shapes/compiled_indexes.hpp"

PAIRSCOPE_INSTANTIATE_INDEX(pairscope::shape_index<compiled::long_disk>);
PAIRSCOPE_INSTANTIATE_INDEX(pairscope::shape_index<compiled::long_ring>);
PAIRSCOPE_INSTANTIATE_INDEX(
    pairscope::shape_index<compiled::long_disk, pairscope::policy::worst_case>);
PAIRSCOPE_INSTANTIATE_INDEX(
    pairscope::shape_index<compiled::long_ring, pairscope::policy::worst_case>);
