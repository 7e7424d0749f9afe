#pragma once

// A shortcut for windows that hold few objects. The objects are listed once, packed into blocks of
// 16, and joined with vector instructions, which is quicker than a tree search for each seed.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "pairscope/detail/report/pair_sink.hpp"
#include "pairscope/detail/seeds/seed_set.hpp"
#include "pairscope/detail/trees/box_blocks.hpp"
#include "pairscope/detail/trees/leaf_tree.hpp"

namespace pairscope::detail {

/// The objects of one window. Call `list`, and if that succeeds, `report`.
template <std::size_t D>
class few_objects {
 public:
  static constexpr std::size_t most = 320;

  /// Takes the tree of each colour. With one colour, the second is empty.
  explicit few_objects(const std::array<leaf_tree<key, D>, 2>& trees, std::size_t limit = most)
      : trees_(trees), limit_(std::min(limit, most)) {}

  /// Finds the objects that meet the window. Returns false if they are too many, or if a tree's
  /// search visits more than `most_nodes` nodes.
  PAIRSCOPE_NOINLINE bool list(const key_box<D>& window, std::uint64_t most_nodes,
                               pair_sink& sink) {
    std::size_t count = 0;
    const auto note = [&](std::size_t leaf, lane_mask lanes) {
      groups_[count++] = {static_cast<std::uint32_t>(leaf), lanes};
      size_ += lanes_in(lanes);
      return size_ <= limit_ && count < groups_.size();
    };
    for (std::size_t colour = 0; colour < colour_count(); ++colour) {
      const search_status status = trees_[colour].find(window, note, {most_nodes});
      sink.work.nodes_visited += status.nodes_visited;
      if (status.stopped) return false;
      first_groups_[colour + 1] = count;
    }
    return true;
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Reports each pair that has a seed in it, or every pair if `seeds` is null. `ids` is indexed by
  /// rank. With `counts_seeds`, `explain` counts the earlier object of each pair as a seed.
  PAIRSCOPE_NOINLINE void report(const std::uint32_t* ids, const seed_set* seeds, pair_sink& sink,
                                 bool counts_seeds = false) {
    // `all` holds each colour's seeds and then its other objects. `starts` marks these runs.
    blocks all;
    std::array<std::size_t, 5> starts{};
    for (std::size_t part = 0; part < 2 * colour_count(); ++part) {
      const std::size_t colour = part / 2;
      for (std::size_t at = first_groups_[colour]; at < first_groups_[colour + 1]; ++at) {
        seed_group& group = groups_[at];
        const std::size_t leaf = colour * trees_[0].leaf_count() + group.leaf;
        lane_mask lanes = group.lanes;
        if (part % 2 == 0 && seeds != nullptr) lanes &= seeds->lanes_of(leaf);
        for (group.lanes ^= lanes; lanes != 0;) {
          const std::size_t lane = pop_lane(lanes);
          all.add(trees_[colour].leaf(group.leaf).get(lane), ids[leaf * lane_count + lane]);
        }
      }
      starts[part + 1] = all.size();
    }

    pair_batch batch(sink);
    const auto join = [&](places some, places others, pair_order order) {
      return all.for_each_join(some, others, [&](const auto& own, const auto& partners) {
        ++sink.work.nodes_visited;
        return batch.add_join(own, partners, order);
      });
    };
    const bool finished =
        colour_count() == 1
            ? join({0, starts[1]}, {0, starts[2]}, pair_order::ascending)
            : join({0, starts[1]}, {starts[2], starts[4]}, pair_order::own_first) &&
                  join({starts[2], starts[3]}, {starts[1], starts[2]}, pair_order::own_second);
    if (finished) static_cast<void>(batch.flush());
    if (counts_seeds && sink.wanted() == pair_sink::goal::explain)
      sink.work.seeds += all.count_with_partners({0, starts[1]},
                                                 {starts[colour_count() == 1 ? 0 : 2], all.size()});
  }

 private:
  using blocks = box_blocks<D, most>;
  using places = typename blocks::places;

  [[nodiscard]] std::size_t colour_count() const { return trees_[1].size() == 0 ? 1 : 2; }

  const std::array<leaf_tree<key, D>, 2>& trees_;
  std::size_t limit_;
  std::size_t size_ = 0;
  std::array<std::size_t, 3> first_groups_{};  // where each colour starts in `groups_`
  std::array<seed_group, 128> groups_;
};

}  // namespace pairscope::detail
