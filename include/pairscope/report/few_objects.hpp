#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/seeds/seed_set.hpp"
#include "pairscope/simd/lanes.hpp"
#include "pairscope/structures/packed/box_blocks.hpp"
#include "pairscope/structures/packed/leaf_tree.hpp"
#include "pairscope/support/function_ref.hpp"

namespace pairscope::detail {

/// The objects in a window that holds few. Side by side in whole vectors, they let one join stand
/// in for a search from each seed.
template <std::size_t D>
class few_objects {
 public:
  static constexpr std::size_t most = 320;

  explicit few_objects(std::size_t limit = most) : limit_(std::min(limit, most)) {}

  /// Lists one colour after another. Returns false if they are too many, or take too many nodes.
  bool list(const leaf_tree<key, D>& tree, const key_box<D>& window, std::uint64_t most_nodes,
            pair_sink& sink) {
    colour& own = colours_[colour_count_++];
    own = {&tree, group_count_, group_count_};
    const auto note = [&](std::size_t leaf, lane_mask lanes) {
      groups_[group_count_++] = {static_cast<std::uint32_t>(leaf), lanes};
      size_ += lanes_in(lanes);
      return size_ <= limit_ && group_count_ < groups_.size();
    };
    const search_status status = tree.find(window, note, most_nodes);
    own.end = group_count_;
    sink.work.nodes_visited += status.nodes_visited;
    return !status.stopped;
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  void report_all(const std::uint32_t* ids, pair_sink& sink) {
    report(ids, [](std::size_t /*leaf*/) { return all_lanes; }, sink);
  }

  /// Reports each pair with a seed in it. `ids` and `seeds_in` go by the objects' numbers, which
  /// run on from the first colour's leaves to the second's.
  void report(const std::uint32_t* ids, function_ref<lane_mask(std::size_t leaf)> seeds_in,
              pair_sink& sink) {
    // For each colour: its seeds, then the rest.
    blocks all;
    std::array<std::size_t, 5> starts{};
    for (std::size_t part = 0; part < 2 * colour_count_; ++part) {
      const colour& own = colours_[part / 2];
      const std::size_t first_leaf = part / 2 * colours_[0].tree->leaf_count();
      for (seed_group& group : std::span(groups_).subspan(own.begin, own.end - own.begin)) {
        const std::size_t leaf = first_leaf + group.leaf;
        lane_mask lanes = group.lanes & (part % 2 == 0 ? seeds_in(leaf) : all_lanes);
        for (group.lanes ^= lanes; lanes != 0;) {
          const std::size_t lane = pop_lane(lanes);
          all.add(own.tree->leaf(group.leaf).get(lane), ids[leaf * lane_count + lane]);
        }
      }
      starts[part + 1] = all.size();
    }

    pair_batch batch(sink);
    const auto join = [&](places seeds, places others, pair_order order) {
      return all.for_each_join(seeds, others, [&](const auto& own, const auto& partners) {
        ++sink.work.nodes_visited;
        return batch.add_join(own, partners, order);
      });
    };
    const bool finished =
        colour_count_ == 1
            ? join({0, starts[1]}, {0, starts[2]}, pair_order::ascending)
            : join({0, starts[1]}, {starts[2], starts[4]}, pair_order::own_first) &&
                  join({starts[2], starts[3]}, {starts[1], starts[2]}, pair_order::own_second);
    if (finished) static_cast<void>(batch.flush());
  }

 private:
  using blocks = box_blocks<D, most>;
  using places = typename blocks::places;

  struct colour {
    const leaf_tree<key, D>* tree;
    std::size_t begin;  // among the groups
    std::size_t end;
  };

  std::size_t limit_;
  std::size_t size_ = 0;
  std::size_t group_count_ = 0;
  std::size_t colour_count_ = 0;
  std::array<colour, 2> colours_;
  std::array<seed_group, 128> groups_;
};

}  // namespace pairscope::detail
