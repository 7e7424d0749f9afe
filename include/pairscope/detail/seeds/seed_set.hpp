#pragma once

// The set in which a query collects its seeds. It drops repeats, and hands the seeds to the second
// step leaf by leaf.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// The seeds within one leaf: 16 objects with consecutive ranks.
struct seed_group {
  std::uint32_t leaf;
  lane_mask lanes;
};

/// A set of ranks that costs O(log n) a member, never O(n). It is a sorted list of `seed_group`s
/// while they are few, and a bitmap once they are enough to pay for clearing one.
class seed_set {
 public:
  explicit seed_set(std::size_t leaves) : leaves_(leaves) {}

  void add(std::uint32_t object) {
    const std::uint32_t leaf = object / lane_count;
    const lane_mask lane = lane_mask{1} << (object % lane_count);
    if (!bitmap_.empty()) {
      bitmap_[leaf] = static_cast<std::uint16_t>(bitmap_[leaf] | lane);
      return;
    }
    // Seeds come in spatial runs, so a small table of recent groups absorbs most of them.
    const std::size_t slot = leaf % recent_.size();
    if ((in_use_ >> slot & 1) == 0) {
      in_use_ |= std::uint64_t{1} << slot;
      recent_[slot] = {leaf, lane};
    } else if (recent_[slot].leaf == leaf) {
      recent_[slot].lanes |= lane;
    } else {
      evict(slot, {leaf, lane});
    }
  }

  /// Adds whole groups and seals the set again. Not for a set on which `add` has been called.
  void absorb(std::span<const seed_group> more) {
    if (!bitmap_.empty()) groups_.clear();
    groups_.append(more);
    if (!bitmap_.empty() || fills_bitmap()) move_to_bitmap();
    seal();
  }

  PAIRSCOPE_NOINLINE void clear() {
    in_use_ = 0;
    groups_.clear();
    bitmap_.clear();
    sealed_ = {};
  }

  /// Ends the adding, and returns the groups in rising order.
  std::span<const seed_group> seal() {
    if (!bitmap_.empty()) {
      groups_.clear();
      for (std::uint32_t leaf = 0; leaf < leaves_; ++leaf) {
        if (bitmap_[leaf] != 0) groups_.push_back({leaf, bitmap_[leaf]});
      }
      return sealed_ = groups_;
    }
    if (groups_.empty()) {
      std::size_t count = 0;
      while (in_use_ != 0) recent_[count++] = recent_[pop_lane(in_use_)];
      return sealed_ = sort_and_merge({recent_.data(), count});
    }
    while (in_use_ != 0) groups_.push_back(recent_[pop_lane(in_use_)]);
    groups_.resize(sort_and_merge(groups_).size());
    return sealed_ = groups_;
  }

  // The members from here on are for a sealed set.
  PAIRSCOPE_NOINLINE void remove(const seed_set& others) {
    std::size_t kept = 0;
    for (seed_group group : sealed_) {
      group.lanes &= ~others.lanes_of(group.leaf);
      if (!bitmap_.empty()) bitmap_[group.leaf] = static_cast<std::uint16_t>(group.lanes);
      if (group.lanes != 0) sealed_[kept++] = group;
    }
    sealed_ = sealed_.first(kept);
  }

  [[nodiscard]] std::span<const seed_group> groups() const { return sealed_; }

  [[nodiscard]] std::size_t size() const {
    std::size_t count = 0;
    for (const seed_group group : sealed_) count += lanes_in(group.lanes);
    return count;
  }

  /// The seeds, in rising order.
  [[nodiscard]] buffer<std::uint32_t> list() const {
    buffer<std::uint32_t> seeds(size());
    std::uint32_t* next = seeds.data();
    for (auto [leaf, lanes] : sealed_) {
      while (lanes != 0) *next++ = static_cast<std::uint32_t>(leaf * lane_count + pop_lane(lanes));
    }
    return seeds;
  }

  [[nodiscard]] lane_mask lanes_of(std::size_t leaf) const {
    if (!bitmap_.empty()) return bitmap_[leaf];
    const std::size_t at =
        count_before(sealed_, [&](seed_group group) { return group.leaf < leaf; });
    return at < sealed_.size() && sealed_[at].leaf == leaf ? sealed_[at].lanes : 0;
  }

 private:
  static std::span<seed_group> sort_and_merge(std::span<seed_group> all) {
    std::sort(all.data(), all.data() + all.size(),
              [](seed_group a, seed_group b) { return a.leaf < b.leaf; });
    std::size_t count = 0;
    for (const seed_group group : all) {
      if (count > 0 && all[count - 1].leaf == group.leaf) {
        all[count - 1].lanes |= group.lanes;
      } else {
        all[count++] = group;
      }
    }
    return all.first(count);
  }

  PAIRSCOPE_NOINLINE void evict(std::size_t slot, seed_group newcomer) {
    groups_.push_back(std::exchange(recent_[slot], newcomer));
    if (fills_bitmap()) move_to_bitmap();
  }

  [[nodiscard]] bool fills_bitmap() const { return groups_.size() >= leaves_ / 256; }

  void move_to_bitmap() {
    while (in_use_ != 0) groups_.push_back(recent_[pop_lane(in_use_)]);
    bitmap_.resize(leaves_, 0);
    for (const seed_group group : groups_) {
      bitmap_[group.leaf] = static_cast<std::uint16_t>(bitmap_[group.leaf] | group.lanes);
    }
  }

  std::size_t leaves_;
  std::uint64_t in_use_ = 0;
  std::array<seed_group, 64> recent_;
  buffer<seed_group> groups_;
  std::span<seed_group> sealed_;
  buffer<std::uint16_t> bitmap_;
};

}  // namespace pairscope::detail
