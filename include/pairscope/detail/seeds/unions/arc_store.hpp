#pragma once

// Owns the arcs while unions are built. The edges of many regions point to the same arc.

#include <cstddef>

#include "pairscope/detail/seeds/unions/arc.hpp"
#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

/// Keeps each arc at a fixed address until `clear`.
class arc_store {
 public:
  const arc* keep(const arc& curve) {
    if (blocks_.empty() || blocks_.back().size() == block_size) {
      blocks_.emplace_back().reserve(block_size);
    }
    return &blocks_.back().emplace_back(curve);
  }

  void clear() { blocks_.clear(); }
  [[nodiscard]] const buffer<buffer<arc>>& blocks() const { return blocks_; }

 private:
  static constexpr std::size_t block_size = 32;

  buffer<buffer<arc>> blocks_;
};

}  // namespace pairscope::detail
