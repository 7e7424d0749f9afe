#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include <pairscope/options.hpp>

#include "mpi/keys.hpp"

struct rectangle {
  std::array<key, 2> lo;
  std::array<key, 2> hi;
};

struct record {
  rectangle bounds;
  std::uint64_t id;  ///< Its position in the whole file.
  pairscope::object_tag tag;
};

/// The rows that begin in this rank's part of the file's bytes. All ranks must call it together.
/// Throws with the line and the cause if a row is no rectangle.
std::vector<record> read_share(const std::string& path, int rank, int ranks);
