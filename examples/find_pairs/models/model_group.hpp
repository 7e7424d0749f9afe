#pragma once

// What the rest of the tool sees of models/. Like a group of engines, that folder can be left
// unbuilt until it is needed.

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

using vertex = std::array<literal, 3>;
using face_ring = std::vector<vertex>;

inline void append_triangle(const vertex& a, const vertex& b, const vertex& c, scene& into) {
  for (const vertex* corner : {&a, &b, &c}) {
    for (const literal& coordinate : *corner) into.append(coordinate);
  }
}

/// Appends a point, or each edge of a line, as a triangle with equal corners.
inline void append_line(std::span<const vertex> line, scene& into) {
  for (std::size_t at = line.size() > 1 ? 1 : 0; at < line.size(); ++at)
    append_triangle(line[std::max<std::size_t>(at, 1) - 1], line[at], line[at], into);
}

struct model_group {
  /// See `read_settings`. Throws a `failure`.
  scene (*read)(const model_file&, const read_settings&);
  /// See faces.hpp.
  bool (*append_face)(std::span<const face_ring>, scene&);
};

/// It is defined beside `group_of`.
const model_group& models();

extern "C" const model_group models_group;

}  // namespace find_pairs
