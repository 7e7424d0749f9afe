#pragma once

#include <vector>

#include "mpi/share.hpp"

// All ranks must call each of these together.

/// One half-open tile for each rank. They partition the plane and have about equal loads.
std::vector<rectangle> agree_on_tiles(const std::vector<record>& share, int ranks);

/// Sends each record to every tile that it meets. Returns those of this rank's tile, in order of
/// id.
std::vector<record> send_to_tiles(const std::vector<record>& share,
                                  const std::vector<rectangle>& tiles);
