#pragma once

#include <span>

#include "find_pairs/models/model_group.hpp"

namespace find_pairs {

/// Cuts a polygon in space into triangles between its own corners, and appends their numbers. The
/// first ring is its outline, and the rest are holes. If the corners lie in one plane, the
/// triangles cover exactly the polygon. A convex one becomes the fan from its first corner.
///
/// Returns false, and appends nothing, if it finds no cut, as where the outline crosses itself or
/// has no area. Throws a `failure` past a limit on its work.
bool append_face(std::span<const face_ring> rings, scene& into);

}  // namespace find_pairs
