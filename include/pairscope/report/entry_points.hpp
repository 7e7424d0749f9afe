#pragma once

// Another path to `PAIRSCOPE_EXTERN_INDEX` and `PAIRSCOPE_INSTANTIATE_INDEX`.

#include "pairscope/extern_index.hpp"
