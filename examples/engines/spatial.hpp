#pragma once

#include <pairscope/box_index.hpp>
#include <pairscope/fat_box_index.hpp>
#include <pairscope/one_pass.hpp>

#include "engines/types.hpp"

#define COMPILED_SPATIAL(DO, rules)            \
  COMPILED_WIDE(DO, box_index, box_of, rules); \
  COMPILED_WIDE(DO, fat_box_index, box_of, rules)

COMPILED_SPATIAL(PAIRSCOPE_EXTERN_INDEX, packed);
COMPILED_SPATIAL(PAIRSCOPE_EXTERN_INDEX, worst_case);
COMPILED_BOX_PASSES(PAIRSCOPE_EXTERN_ONE_PASS, box_of);
