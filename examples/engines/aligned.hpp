#pragma once

// The four axis-aligned engines.

#include "engines/planar.hpp"
#include "engines/spatial.hpp"
