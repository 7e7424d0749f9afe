#pragma once

// Every engine, `one_pass`, `editable` and the free functions, but for those on files. Including
// only what you use compiles faster.

#include "pairscope/box_index.hpp"
#include "pairscope/closest.hpp"
#include "pairscope/components.hpp"
#include "pairscope/depth.hpp"
#include "pairscope/editable.hpp"
#include "pairscope/fat_box_index.hpp"
#include "pairscope/geometry/rounded.hpp"
#include "pairscope/group_pairs.hpp"
#include "pairscope/instruction_set.hpp"
#include "pairscope/one_pass.hpp"
#include "pairscope/rectangle_index.hpp"
#include "pairscope/segment_index.hpp"
#include "pairscope/shape_index.hpp"
#include "pairscope/validate.hpp"
