#pragma once

// Another path to `max_objects`.

#include "pairscope/options.hpp"
