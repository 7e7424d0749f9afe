#pragma once

// Every engine, `one_pass`, `editable`, `closest` and `validate`. Including only the one you use
// compiles faster.

#include "pairscope/box_index.hpp"
#include "pairscope/closest.hpp"
#include "pairscope/editable.hpp"
#include "pairscope/fat_box_index.hpp"
#include "pairscope/geometry/rounded.hpp"
#include "pairscope/instruction_set.hpp"
#include "pairscope/one_pass.hpp"
#include "pairscope/rectangle_index.hpp"
#include "pairscope/segment_index.hpp"
#include "pairscope/shape_index.hpp"
#include "pairscope/validate.hpp"
