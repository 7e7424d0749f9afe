#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "contestant.hpp"

namespace bench {

/// An index over a scene of rectangles or capsules, which it refers to and which changes.
struct editor : contestant {
  /// The scene has this object in a new place.
  virtual void moved(std::uint32_t number, const extent& before) = 0;
};

std::unique_ptr<editor> our_editor(const scene& objects);

/// An index of ours that cannot be edited.
std::unique_ptr<contestant> our_static_index(const scene& objects);

/// Boost's R-tree with two kinds of split, and Box2D's tree, each with a sweep on its hits.
std::vector<std::unique_ptr<editor>> peer_editors(const scene& objects);

}  // namespace bench
