#pragma once

// `files.hpp` with every engine. Including only `files.hpp` and the engine that you use compiles
// faster.

#include "pairscope/box_index.hpp"
#include "pairscope/editable.hpp"
#include "pairscope/fat_box_index.hpp"
#include "pairscope/files.hpp"
#include "pairscope/rectangle_index.hpp"
#include "pairscope/segment_index.hpp"
#include "pairscope/shape_index.hpp"
