#pragma once

// Decides which pairs the cache stores, and lists them. A leaf of 16 neighbouring objects is
// *peeled* off if its pairs fit its share of the budget, and the other leaves form the dense core.
// A pair is listed exactly when at least one of its objects is peeled. Listing stops at the budget,
// so even quadratically many pairs cost no more than that.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/cache/pair_listing.hpp"
#include "pairscope/detail/objects/numbered_objects.hpp"
#include "pairscope/detail/simd/block_join.hpp"

namespace pairscope::detail {

template <std::size_t D>
class peeling {
 public:
  /// Lists up to `most_pairs` pairs. If `test` is not null, it picks the pairs to list from those
  /// whose boxes meet. It is given ranks, and is called from many threads. No leaf gets more than
  /// `most_shares` equal shares of the budget.
  PAIRSCOPE_NOINLINE peeling(const numbered_objects<D>& objects, std::size_t most_pairs,
                             const build_step& step, const pair_filter* test,
                             std::size_t most_shares, bool makes_blocks)
      : objects_(objects),
        makes_blocks_(makes_blocks),
        test_(test),
        pairs_left_(most_pairs),
        trees_(objects.trees(step.part(0, 0.1))),
        in_core_(objects.leaf_count(), 0) {
    // First each leaf lists its pairs with itself and with later leaves. With two sets, each leaf
    // of the first set lists its pairs with the second.
    const std::size_t later_colour = objects.opposite(0);
    buffer<std::uint32_t> later_leaves =
        first_numbers(trees_[later_colour].leaf_count(), objects.first(later_colour) >> lane_bits);
    const buffer<std::uint32_t> crowded = list_within_budget(
        first_numbers(trees_[0].leaf_count()), {trees_[later_colour], later_leaves, true},
        most_shares < objects.leaf_count() ? most_shares * (most_pairs / objects.leaf_count())
                                           : most_pairs,
        step.part(0.1, 0.9));
    if (crowded.empty()) return;

    // Leaves that exceeded their budget stored nothing. Each remaining leaf now lists its pairs
    // with those of them that come before it. A leaf that exceeds its budget now joins the core
    // too.
    const leaf_tree<key, D> crowded_tree = tree_of(crowded);
    later_leaves.erase_if([&](std::uint32_t leaf) { return in_core_[leaf] != 0; });
    // A dense core exists either way, so keeping a few more leaves out of it is worth only four
    // shares each.
    list_within_budget(std::move(later_leaves), {crowded_tree, crowded, false},
                       4 * (most_pairs / objects.leaf_count()), step.part(0.9, 1));
    for (pair_listing& list : lists_) {
      list.pairs.erase_if(
          [&](id_pair pair) { return in_core(pair.first) && in_core(pair.second); });
      list.blocks.erase_if([&](const pair_block& block) {
        return in_core_[block.own] != 0 && in_core_[block.other] != 0;
      });
    }
  }

  /// Hands over the listed pairs. Call it only once.
  buffer<pair_listing> take_lists() {
    trees_ = {};
    return std::move(lists_);
  }

  /// Reduces `objects` to the dense core, in the same order. Only a colour's last leaf can be
  /// short, so whole leaves move.
  PAIRSCOPE_NOINLINE void keep_core(numbered_objects<D>& objects) const {
    std::array<std::uint32_t, 2> sizes{};
    std::size_t kept = 0;
    for (std::size_t start = 0; start < objects.boxes.size(); start += lane_count) {
      if (in_core_[start / lane_count] == 0) continue;
      const std::size_t colour = objects.colour_of(start);
      const std::size_t left = objects.first(colour) + objects.sizes[colour] - start;
      sizes[colour] += static_cast<std::uint32_t>(std::min(left, lane_count));
      for (std::size_t lane = 0; lane < lane_count; ++lane, ++kept) {
        objects.boxes[kept] = objects.boxes[start + lane];
        objects.ids[kept] = objects.ids[start + lane];
      }
    }
    objects.sizes = sizes;
    objects.boxes.resize(kept);
    objects.ids.resize(kept);
    objects.boxes.shrink_to_fit();
    objects.ids.shrink_to_fit();
  }

 private:
  static constexpr std::size_t leaves_per_task = 64;

  /// The leaves in which to look for partners, and a tree over them. `later` says whether a leaf
  /// pairs with those that come after it, or with those before it.
  struct targets {
    const leaf_tree<key, D>& tree;
    member_span leaves;
    bool later;
  };

  [[nodiscard]] bool in_core(std::uint32_t number) const {
    return in_core_[number / lane_count] != 0;
  }

  /// A tree over some leaves of the first colour, given in order. Only the last of them can be
  /// short.
  [[nodiscard]] leaf_tree<key, D> tree_of(member_span leaves) const {
    const std::size_t size =
        (leaves.size() - 1) * lane_count + lanes_in(trees_[0].lanes_used(leaves.back()));
    buffer<key_box<D>> boxes(size);
    for (std::size_t at = 0; at < size; ++at) {
      boxes[at] = objects_.boxes[leaves[at / lane_count] * lane_count + at % lane_count];
    }
    return leaf_tree<key, D>(boxes);
  }

  /// Gives each leaf an equal share of the remaining budget, up to `most_each`. Leaves that exceed
  /// it try again, for as long as the unused budget at least doubles their share. Returns the
  /// leaves that never fitted, which are now in the dense core.
  PAIRSCOPE_NOINLINE buffer<std::uint32_t> list_within_budget(buffer<std::uint32_t> leaves,
                                                              const targets& among,
                                                              std::size_t most_each,
                                                              const build_step& step) {
    for (std::size_t tried = 0; !leaves.empty();) {
      const std::size_t share = std::min(pairs_left_ / leaves.size(), most_each);
      if (share < 2 * tried) break;
      const std::size_t first_list = lists_.size();
      lists_.resize(first_list + blocks_for(leaves.size(), leaves_per_task));
      step.for_each_run(leaves.size(), leaves_per_task, [&](std::size_t begin, std::size_t end) {
        list_leaves(member_span(leaves).subspan(begin, end - begin), among, share,
                    lists_[first_list + begin / leaves_per_task]);
      });
      for (const pair_listing& list : std::span(lists_).subspan(first_list))
        pairs_left_ -= list.count;
      leaves.erase_if([&](std::uint32_t leaf) { return in_core_[leaf] == 0; });
      tried = share + 1;
    }
    return leaves;
  }

  void list_leaves(member_span leaves, const targets& among, std::size_t share,
                   pair_listing& list) {
    buffer<id_pair> found(2 * lane_count * leaves.size());
    const std::size_t candidates = test_ == nullptr ? share : 4 * share;
    std::size_t kept = 0;
    for (const std::uint32_t leaf : leaves) {
      std::size_t end = kept;
      const bool fits = list_leaf(leaf, among, candidates, found, end) &&
                        (test_ == nullptr || sift(found, kept, end) <= share);
      in_core_[leaf] = fits ? 0 : 1;
      if (!fits) continue;
      list.count += end - kept;
      kept = makes_blocks_ ? kept + list.pack({found.data() + kept, found.data() + end}) : end;
    }
    list.pairs.resize(kept);
    std::copy_n(found.data(), kept, list.pairs.data());
  }

  /// Writes a leaf's pairs to `found` from `end` on, and advances `end`. Returns false once it has
  /// found more than `share` pairs, or has visited too many nodes for that share.
  bool list_leaf(std::uint32_t leaf, const targets& among, std::size_t share,
                 buffer<id_pair>& found, std::size_t& end) const {
    const auto start = static_cast<std::uint32_t>(leaf * lane_count);
    const std::size_t colour = objects_.colour_of(start);
    const std::size_t index = (start - objects_.first(colour)) / lane_count;
    const leaf_tree<key, D>& home = trees_[colour];
    const box_lanes<key, D>& own = home.leaf(index);
    const std::size_t most = end + share;
    std::uint64_t work = 0;

    const auto own_numbers = numbers_in(leaf);
    const auto on_leaf = [&](std::size_t target, lane_mask nearby, lane_mask candidates) {
      const std::uint32_t other = among.leaves[target];
      if (nearby != 0 && (among.later || other < leaf)) {
        if (found.size() < end + matrix_size) found.resize(2 * end + matrix_size);
        const auto numbers = numbers_in(other);
        end += join_blocks<D>({&own, own_numbers.data(), nearby},
                              {&among.tree.leaf(target), numbers.data(), candidates},
                              among.later ? pair_order::own_first : pair_order::own_second,
                              &found[end]);
      }
      return end <= most && work <= 2 * share + 256;
    };
    const bool own_tree = among.later && objects_.colour_count == 1;
    return among.tree.join(own, home.lanes_used(index), home.leaf_box(index), own_tree ? index : 0,
                           work, on_leaf);
  }

  /// Drops the pairs from `begin` to `end` that fail the test, and returns how many are left.
  std::size_t sift(buffer<id_pair>& found, std::size_t begin, std::size_t& end) const {
    end = begin + (*test_)({found.data() + begin, found.data() + end});
    return end - begin;
  }

  const numbered_objects<D>& objects_;
  bool makes_blocks_;
  const pair_filter* test_;
  std::size_t pairs_left_;
  std::array<leaf_tree<key, D>, 2> trees_;
  buffer<std::uint8_t> in_core_;  // for each leaf
  buffer<pair_listing> lists_;
};

}  // namespace pairscope::detail
