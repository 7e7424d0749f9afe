#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/report/few_objects.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/structures/packed/leaf_tree.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"

namespace pairscope::detail {

/// The objects behind a cache with dozens of pairs for each. A window that is small beside them
/// cuts through far more stored pairs than it holds objects, and those few are quicker to compare.
template <std::size_t D>
class crowd {
 public:
  /// Whether it would add under a tenth to the cache.
  static bool pays(std::size_t objects, std::size_t cache_bytes) {
    return cache_bytes / 10 > objects * (sizeof(key_box<D>) + sizeof(std::uint32_t) + 2);
  }

  crowd() = default;

  crowd(const numbered_objects<D>& objects, const build_step& step)
      : ids_(objects.ids), colour_count_(objects.colour_count) {
    for (std::size_t colour = 0; colour < colour_count_; ++colour) {
      trees_[colour] = objects.leaves_of(colour, step);
    }
  }

  [[nodiscard]] bool empty() const { return colour_count_ == 0; }

  /// Reports every pair in the window and returns true, or reports none. A leaf on the cache's
  /// rim costs about as much as an object and a half here.
  bool report_if_few(const key_box<D>& window, std::size_t rim_leaves, pair_sink& sink) const {
    few_objects<D> few(rim_leaves * 3 / 2);
    for (std::size_t colour = 0; colour < colour_count_; ++colour) {
      if (!few.list(trees_[colour], window, most_nodes, sink)) return false;
    }
    few.report_all(ids_.data(), sink);
    return true;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(ids_, trees_[0], trees_[1]); }

 private:
  static constexpr std::uint64_t most_nodes = 128;

  buffer<std::uint32_t> ids_;
  std::array<leaf_tree<key, D>, 2> trees_;
  std::size_t colour_count_ = 0;
};

}  // namespace pairscope::detail
