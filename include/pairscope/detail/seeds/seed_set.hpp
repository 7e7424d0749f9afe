#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/support/sort.hpp"
#include "pairscope/structures/concepts.hpp"

namespace pairscope::detail {

/// The seeds among 16 objects with consecutive numbers.
struct seed_group {
  std::uint32_t leaf;
  lane_mask lanes;
};

/// A set of object numbers that costs O(log n) a member, never O(n): a sorted list of groups while
/// they are few, and a bitmap once filling one is paid for.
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
    return sealed_ = sort_and_merge(groups_);
  }

  // The rest is for a sealed set.
  [[nodiscard]] std::span<const seed_group> groups() const { return sealed_; }

  [[nodiscard]] std::size_t size() const {
    std::size_t count = 0;
    for (const seed_group group : sealed_) count += lanes_in(group.lanes);
    return count;
  }

  /// In rising order.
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
  static std::span<const seed_group> sort_and_merge(std::span<seed_group> all) {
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
    if (groups_.size() < leaves_ / 256) return;
    while (in_use_ != 0) groups_.push_back(recent_[pop_lane(in_use_)]);
    bitmap_.assign(leaves_, 0);
    for (const seed_group group : groups_) {
      bitmap_[group.leaf] = static_cast<std::uint16_t>(bitmap_[group.leaf] | group.lanes);
    }
  }

  std::size_t leaves_;
  std::uint64_t in_use_ = 0;
  std::array<seed_group, 64> recent_;
  buffer<seed_group> groups_;
  std::span<const seed_group> sealed_;
  buffer<std::uint16_t> bitmap_;
};

/// Where an engine sends the seeds it finds, repeats and all: into a set, or to a caller who tries
/// each at once. Members that return `bool` say whether the search should go on.
class seed_sink {
 public:
  using trial = function_ref<bool(std::uint32_t)>;

  seed_sink(seed_set& set, query_work& work) : set_(&set), work_(work) {}
  seed_sink(const trial& attempt, query_work& work) : attempt_(&attempt), work_(work) {}

  /// A sink that counts its work here, but sends its seeds to `attempt`.
  [[nodiscard]] seed_sink redirected(const trial& attempt) const { return {attempt, work_}; }

  [[nodiscard]] bool add(std::uint32_t object) {
    if (set_ == nullptr) return (*attempt_)(object);
    set_->add(object);
    return true;
  }

  [[nodiscard]] bool add_all(std::span<const std::uint32_t> objects) {
    return std::ranges::all_of(objects, [&](std::uint32_t object) { return add(object); });
  }

  /// Counts a search's work, and says whether it ran to its end.
  [[nodiscard]] bool finished(search_status status) {
    work_.nodes_visited += status.nodes_visited;
    return !status.stopped;
  }

  [[nodiscard]] std::uint64_t& nodes_visited() { return work_.nodes_visited; }

  /// Counts a linear scan as one node for each leaf's worth of items.
  void scanned(std::size_t items) { work_.nodes_visited += blocks_for(items); }

 private:
  seed_set* set_ = nullptr;
  const trial* attempt_ = nullptr;
  query_work& work_;
};

/// The paper's first step, which is what sets an engine apart. `index(core, geometry, options,
/// step)` prepares it, once. `find` must seed at least one object of every pair in a window that
/// the core has clipped; both, where keys do not decide.
template <class Finder>
concept seed_finder = reports_memory<Finder> &&
                      requires(const Finder& finder, const typename Finder::core_type& core,
                               const typename Finder::window_type& window, seed_sink& seeds) {
                        typename Finder::policy_type;
                        { finder.find(window, core, seeds) } -> std::same_as<bool>;
                      };

}  // namespace pairscope::detail
