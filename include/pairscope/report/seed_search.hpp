#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/options.hpp"
#include "pairscope/report/few_objects.hpp"
#include "pairscope/report/pair_counter.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/report/partners.hpp"
#include "pairscope/seeds/objects.hpp"
#include "pairscope/seeds/seed_set.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/function_ref.hpp"

namespace pairscope::detail {

/// The paper's two-step query: find the seeds, then report their partners.
template <seed_finder Finder>
class seed_search {
  static constexpr std::size_t dimension = Finder::dimension;
  using policy_type = typename Finder::policy_type;
  using box = key_box<dimension>;
  using partners = partner_search<policy_type, dimension>;
  static constexpr bool in_leaves = searchable_objects<policy_type, dimension>::in_leaves;

 public:
  using position_of = decltype(Finder::context::position);

  seed_search() = default;

  seed_search(numbered_objects<dimension> objects, position_of position, const options& settings,
              const build_step& step) {
    if (objects.sizes[0] == 0 || objects.sizes[objects.opposite(0)] == 0) return;
    objects_ = {std::move(objects), step.part(0, 0.15)};
    hull_ = objects_.boxes[0];
    for (std::size_t colour = 0; colour < objects_.colour_count; ++colour) {
      for (const box& each : objects_.of_colour(colour)) hull_ = hull(hull_, each);
    }
    finder_ = Finder({objects_, position}, settings, step.part(0.15, 1));
  }

  [[nodiscard]] bool empty() const { return objects_.size() == 0; }

  /// Requires `!empty()`.
  PAIRSCOPE_NOINLINE void report(const box& window, position_of position, pair_sink& sink) const {
    if (!meets(window, hull_)) return;
    const box clipped = overlap(window, hull_);
    if (sink.wanted() == pair_sink::goal::any) {
      report_first(clipped, position, sink);
    } else {
      report_all(clipped, position, sink);
    }
  }

  [[nodiscard]] const Finder& finder() const { return finder_; }
  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(objects_, finder_); }

 private:
  /// Tries each seed as it is found, and so needs no set of them.
  void report_first(const box& window, position_of position, pair_sink& sink) const {
    const seed_set none(0);
    partners search(objects_, window, none, sink);
    const auto has_no_partner = [&](std::uint32_t seed) {
      return search.report(
          {static_cast<std::uint32_t>(seed / lane_count), lane_mask{1} << (seed % lane_count)});
    };
    const seed_sink::trial attempt(has_no_partner);
    seed_sink found(attempt, sink.work);
    finder_.find(window, {objects_, position}, found);
  }

  void report_all(const box& window, position_of position, pair_sink& sink) const {
    if (join_if_all_are_seeds(window, sink)) return;
    seed_set seeds(objects_.leaf_count());
    seed_sink found(seeds, sink.work);
    finder_.find(window, {objects_, position}, found);
    const std::span<const seed_group> groups = seeds.seal();
    if (!groups.empty() && !join_if_few(groups, seeds, window, sink)) {
      search_from(groups, seeds, window, sink);
    }
  }

  /// Where step 1 would only list the window's objects, one list serves both steps.
  bool join_if_all_are_seeds(const box& window, pair_sink& sink) const {
    if constexpr (in_leaves && requires { finder_.seeds_all_up_to(); }) {
      few_objects<dimension> few(finder_.seeds_all_up_to());
      if (objects_.colour_count == 2 || !few.list(objects_.leaves(0), window, few.most, sink)) {
        return false;
      }
      sink.work.seeds += few.size();
      few.report_all(objects_.ids.data(), sink);
      return true;
    } else {
      return false;
    }
  }

  /// Step 2 as one join, if the window's objects can be listed for less than the searches would
  /// cost.
  bool join_if_few(std::span<const seed_group> groups, const seed_set& seeds, const box& window,
                   pair_sink& sink) const {
    if constexpr (in_leaves) {
      if (groups.size() < 2 || groups.size() > 40) return false;
      few_objects<dimension> few;
      for (std::size_t colour = 0; colour < objects_.colour_count; ++colour) {
        if (!few.list(objects_.leaves(colour), window, 5 * groups.size(), sink)) return false;
      }
      for (const seed_group group : groups) sink.work.seeds += lanes_in(group.lanes);
      few.report(objects_.ids.data(), [&](std::size_t leaf) { return seeds.lanes_of(leaf); }, sink);
      return true;
    } else {
      return false;
    }
  }

  void search_from(std::span<const seed_group> groups, const seed_set& seeds, const box& window,
                   pair_sink& sink) const {
    partners search(objects_, window, seeds, sink);
    const std::uint64_t before = sink.work.pairs;
    std::uint64_t worth_counting = listed_per_step * 16 * objects_.size();
    for (const seed_group group : groups) {
      sink.work.seeds += lanes_in(group.lanes);
      if (!search.report(group)) return;
      // A count that runs long races a method that lists nothing, with a like share of the time.
      const std::uint64_t listed = sink.work.pairs - before;
      if (listed < worth_counting || sink.wanted() != pair_sink::goal::count) continue;
      worth_counting = 4 * listed;
      if (const auto all =
              pair_counter<dimension>::count(objects_, window, listed / listed_per_step)) {
        sink.work.pairs = before + *all;
        return;
      }
    }
    search.flush();
  }

  /// Pairs tallied in the time of one step of the `pair_counter`, roughly.
  static constexpr std::uint64_t listed_per_step = in_leaves ? 64 : 4;

  searchable_objects<policy_type, dimension> objects_;
  box hull_{};
  Finder finder_;
};

}  // namespace pairscope::detail
