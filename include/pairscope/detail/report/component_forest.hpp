#pragma once

// The union-find structure behind `components`. Threads share it without a lock.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "pairscope/detail/report/pair_fold.hpp"
#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/errors.hpp"

namespace pairscope::detail {

/// An id's parent is never greater than the id, so each root is the least id of its component.
/// Parents only ever move toward the root, so a thread that reads an old one is not misled.
class component_forest final : public pair_fold {
 public:
  component_forest(std::uint32_t ids, bool has_two_sets, bool is_shared)
      : pair_fold(true), parents_(ids), is_shared_(is_shared) {
    if (has_two_sets) {
      fail(std::invalid_argument(
          "pairscope: components takes one set, since the ids of two sets would clash"));
    }
    for (std::uint32_t id = 0; id < ids; ++id) parents_[id].store(id, relaxed);
  }

  std::size_t keep_news(std::span<id_pair> pairs, std::uint32_t /*second_start*/) override {
    return keep_passing(pairs, [&](id_pair pair) {
      return !are_siblings(pair) && root_of(pair.first) != root_of(pair.second);
    });
  }

  void take(std::span<const id_pair> pairs) override {
    for (const id_pair pair : pairs) {
      if (!are_siblings(pair)) unite(pair);
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> roots() const {
    std::vector<std::uint32_t> all(parents_.size());
    for (std::uint32_t id = 0; id < all.size(); ++id) {
      all[id] = id;
      all[id] = all[parent_of(id)];
    }
    return all;
  }

 private:
  static constexpr std::memory_order relaxed = std::memory_order_relaxed;

  [[nodiscard]] std::uint32_t parent_of(std::uint32_t id) const {
    return parents_[id].load(relaxed);
  }

  [[nodiscard]] bool are_siblings(id_pair pair) const {
    return parent_of(pair.first) == parent_of(pair.second);
  }

  /// It halves the path as it climbs, which makes a search O(log n) on average.
  std::uint32_t root_of(std::uint32_t id) {
    for (;;) {
      const std::uint32_t parent = parent_of(id);
      const std::uint32_t grandparent = parent_of(parent);
      if (parent == grandparent) return parent;
      parents_[id].store(grandparent, relaxed);
      id = grandparent;
    }
  }

  void unite(id_pair pair) {
    for (;;) {
      const std::uint32_t one = root_of(pair.first);
      const std::uint32_t other = root_of(pair.second);
      std::uint32_t high = std::max(one, other);
      if (!is_shared_) return parents_[high].store(std::min(one, other), relaxed);
      if (one == other || parents_[high].compare_exchange_weak(high, std::min(one, other), relaxed))
        return;
    }
  }

  std::vector<std::atomic<std::uint32_t>> parents_;
  bool is_shared_;
};

}  // namespace pairscope::detail
