#pragma once

#include <cstdint>

namespace find_pairs {

/// Holds this process to time and memory in proportion to its input, and keeps it from the network
/// and from every file that is not open yet. Call it once GDAL's
/// drivers are registered.
void confine(std::uint64_t input_bytes);

}  // namespace find_pairs
