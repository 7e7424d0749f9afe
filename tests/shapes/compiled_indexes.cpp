#include "shapes/compiled_indexes.hpp"

PAIRSCOPE_INSTANTIATE_INDEX(pairscope::shape_index<compiled::disk>);
PAIRSCOPE_INSTANTIATE_INDEX(pairscope::shape_index<compiled::ring>);
PAIRSCOPE_INSTANTIATE_INDEX(pairscope::shape_index<compiled::disk, pairscope::policy::worst_case>);
PAIRSCOPE_INSTANTIATE_INDEX(pairscope::shape_index<compiled::ring, pairscope::policy::worst_case>);
