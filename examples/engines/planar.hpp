#pragma once

#include <pairscope/one_pass.hpp>
#include <pairscope/rectangle_index.hpp>
#include <pairscope/segment_index.hpp>

#include "engines/types.hpp"

#define COMPILED_PLANAR(DO, rules)                     \
  COMPILED_WIDE(DO, segment_index, segment_of, rules); \
  COMPILED_WIDE(DO, rectangle_index, rectangle_of, rules)

COMPILED_PLANAR(PAIRSCOPE_EXTERN_INDEX, packed);
COMPILED_PLANAR(PAIRSCOPE_EXTERN_INDEX, worst_case);
COMPILED_BOX_PASSES(PAIRSCOPE_EXTERN_ONE_PASS, rectangle_of);
