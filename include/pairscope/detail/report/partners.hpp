#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/report/few_objects.hpp"
#include "pairscope/detail/report/pair_counter.hpp"
#include "pairscope/detail/seeds/searchable_objects.hpp"

// The paper's second step where keys decide: each seed searches for its partners.

namespace pairscope::detail {

/// A seed reports each partner in the window, unless that is a seed of an earlier batch or with a
/// lower number, so each pair comes once.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
class partner_search {
 public:
  partner_search(const searchable_objects<Policy, D>& objects, const key_box<D>& window,
                 const seed_batches& seeds, pair_sink& sink)
      : objects_(objects), window_(window), seeds_(seeds), sink_(sink), batch_(sink) {}

  /// Requires seeds that meet the window. Returns false if the sink stopped it.
  PAIRSCOPE_NOINLINE bool report(seed_group group) {
    if constexpr (core_type::in_leaves) {
      return join(group);
    } else {
      if constexpr (core_type::has_leaves) {
        if (join_within_budget(group)) return true;
        if (sink_.stopped()) return false;
      }
      return probe_each(group, [&](std::uint32_t seed, const auto& visit) {
        return objects_.report(partners_colour(seed), reach_of(seed), visit);
      });
    }
  }

  /// The same for the pairs whose overlap starts in the window on every axis.
  PAIRSCOPE_NOINLINE bool report_owned(seed_group group) {
    return probe_each(group, [&](std::uint32_t seed, const auto& visit) {
      key_point<D> floor = window_.lo;
      for (std::size_t axis = 0; axis < D; ++axis) {
        if (objects_.boxes[seed].lo[axis] >= floor[axis]) floor[axis] = 0;
      }
      return objects_.report_from(floor, partners_colour(seed), reach_of(seed), visit);
    });
  }

  void flush() { static_cast<void>(batch_.flush()); }

 private:
  using core_type = searchable_objects<Policy, D>;

  [[nodiscard]] std::size_t partners_colour(std::uint32_t seed) const {
    return objects_.opposite(objects_.colour_of(seed));
  }

  [[nodiscard]] key_box<D> reach_of(std::uint32_t seed) const {
    return overlap(objects_.boxes[seed], window_);
  }

  /// The objects of a leaf that report their pairs with a seed, if they all come before it or not.
  [[nodiscard]] lane_mask reporting(std::size_t leaf, bool comes_before) const {
    return (seeds_.is_first() ? 0 : seeds_.earlier.lanes_of(leaf)) |
           (comes_before ? seeds_.fresh.lanes_of(leaf) : 0);
  }

  /// One `search(seed, visit)` for each seed.
  template <std::copy_constructible Search>
  bool probe_each(seed_group group, const Search& search) {
    while (group.lanes != 0) {
      const auto seed = static_cast<std::uint32_t>(group.leaf * lane_count + pop_lane(group.lanes));
      const pair_order order = objects_.order_for(objects_.colour_of(seed));
      const search_status status = search(seed, [&](std::uint32_t other) {
        const std::uint32_t leaf = other / lane_count;
        return other == seed || (reporting(leaf, other < seed) >> other % lane_count & 1) != 0 ||
               std::binary_search(joined_.data(), joined_.data() + joined_.size(), leaf) ||
               batch_.add(ordered_pair(objects_.ids[seed], objects_.ids[other], order));
      });
      sink_.work.nodes_visited += status.nodes_visited;
      if (status.stopped) return false;
    }
    return true;
  }

  /// Gives up once its nodes outgrow the seeds and the pairs so far.
  bool join_within_budget(seed_group group) {
    joined_.clear();
    most_nodes_ = sink_.work.nodes_visited + spare_nodes_ + front_budget.nodes +
                  front_budget.per_leaf * lanes_in(group.lanes);
    const bool finished = join(group);
    spare_nodes_ = most_nodes_ - std::min(most_nodes_, sink_.work.nodes_visited);
    if (!finished) std::sort(joined_.data(), joined_.data() + joined_.size());
    return finished;
  }

  /// One search for all the seeds of a leaf. Boxes that meet each other and each meet the window
  /// also meet in it, so the window is tested once for a leaf and not for each pair.
  bool join(seed_group group) {
    const std::size_t start = std::size_t{group.leaf} * lane_count;
    const std::size_t colour = objects_.colour_of(start);
    const std::size_t other_colour = objects_.opposite(colour);
    const std::size_t other_start = objects_.first(other_colour) / lane_count;
    const auto& own = objects_.leaves()[colour].leaf((start - objects_.first(colour)) / lane_count);
    const auto& others = objects_.leaves()[other_colour];
    const pair_order order = objects_.order_for(colour);

    lane_mask rest = group.lanes;
    key_box<D> reach = own.get(pop_lane(rest));
    while (rest != 0) reach = hull(reach, own.get(pop_lane(rest)));

    const auto on_leaf = [&](std::size_t index, lane_mask nearby, lane_mask candidates) {
      const std::size_t leaf = other_start + index;
      if (nearby == 0) return true;
      candidates &= ~reporting(leaf, leaf < group.leaf);
      if (candidates == 0) return true;
      [[maybe_unused]] const std::uint64_t before = batch_.added();
      const bool goes_on = batch_.add_join<D>(
          {&own, &objects_.ids[start], nearby},
          {&others.leaf(index), &objects_.ids[leaf * lane_count], candidates}, order);
      if constexpr (!core_type::in_leaves) {
        if (batch_.added() != before) joined_.push_back(static_cast<std::uint32_t>(leaf));
        most_nodes_ += front_budget.per_leaf * (batch_.added() - before);
      }
      return goes_on;
    };
    return others.join(own, group.lanes, overlap(reach, window_), 0, sink_.work.nodes_visited,
                       on_leaf, core_type::in_leaves ? nullptr : &most_nodes_);
  }

  const core_type& objects_;
  key_box<D> window_;
  const seed_batches& seeds_;
  pair_sink& sink_;
  pair_batch batch_;
  buffer<std::uint32_t> joined_;  // the leaves in which a join that gave up has found pairs
  std::uint64_t most_nodes_ = 0;
  std::uint64_t spare_nodes_ = 0;
};

/// Reports the pairs of a batch of seeds, and says whether more may be wanted.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
bool report_pairs(const seed_batches& seeds, const searchable_objects<Policy, D>& objects,
                  const key_box<D>& window, pair_sink& sink, bool may_take_all = true) {
  constexpr bool has_leaves = searchable_objects<Policy, D>::has_leaves;
  const std::span<const seed_group> groups = seeds.fresh.groups();
  if constexpr (has_leaves) {
    // One join will do, if the window's objects can be listed for less than the searches cost.
    // If more seeds are to come, it takes every object for one.
    few_objects<D> few(objects.leaves());
    if (seeds.is_first() && (seeds.is_last || may_take_all) && groups.size() > 1 &&
        groups.size() <= 40 && few.list(window, 5 * groups.size(), sink)) {
      few.report(objects.ids.data(), seeds.is_last ? &seeds.fresh : nullptr, sink);
      return false;
    }
  }

  // A count that runs long races a method that lists nothing, with a like share of the time.
  constexpr std::uint64_t listed_per_step = has_leaves ? 64 : 4;
  const std::uint64_t before = sink.work.pairs;
  std::uint64_t worth_counting = listed_per_step * 16 * objects.size();
  partner_search<Policy, D> search(objects, window, seeds, sink);
  for (const seed_group group : groups) {
    if (!search.report(group)) return false;
    const std::uint64_t listed = sink.work.pairs - before;
    if (listed < worth_counting || sink.wanted() != pair_sink::goal::count) continue;
    worth_counting = 4 * listed;
    if (const auto all = pair_counter<D>::count(objects, window, listed / listed_per_step)) {
      sink.work.pairs = before + *all;
      return false;
    }
  }
  search.flush();
  return !sink.stopped();
}

template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
bool report_pairs(const seed_batches& seeds, const searchable_objects<Policy, D>& objects,
                  const key_ruler& /*geometry*/, const key_box<D>& window, pair_sink& sink) {
  return report_pairs(seeds, objects, window, sink);
}

/// Both steps for `any`, which tries each seed as it is found and so needs no set of them.
template <seed_finder Finder, std::size_t D>
void try_each_seed(const Finder& finder, const typename Finder::core_type& objects,
                   const key_box<D>& window, pair_sink& sink) {
  const seed_batches none(0);
  partner_search search(objects, window, none, sink);
  const auto has_no_partner = [&](std::uint32_t seed) {
    return search.report(
        {static_cast<std::uint32_t>(seed / lane_count), lane_mask{1} << (seed % lane_count)});
  };
  const seed_sink::trial attempt(has_no_partner);
  seed_sink found(attempt, sink.work);
  finder.find(window, objects, found);
}

/// Stands in for both steps where a window holds so few objects that one join of them all is
/// quicker. That is up to 64 if `is_wanted`, and in 3D up to a block, since the first step would
/// make seeds of all those anyway. Returns false, having reported nothing, for any other window.
template <seed_finder Finder, std::size_t D>
bool join_if_few(const Finder& finder, const typename Finder::core_type& objects,
                 const key_box<D>& window, bool is_wanted, pair_sink& sink) {
  if constexpr (Finder::core_type::has_leaves) {
    std::size_t most_objects = is_wanted ? 64 : 0;
    std::uint64_t most_nodes = 32;
    if constexpr (requires { finder.seeds_all_up_to(); }) {
      if (objects.colour_count == 1) {
        most_objects = std::max(most_objects, finder.seeds_all_up_to());
        most_nodes = few_objects<D>::most;
      }
    }
    few_objects<D> few(objects.leaves(), most_objects);
    if (most_objects > 0 && few.list(window, most_nodes, sink)) {
      if (few.size() > 1) few.report(objects.ids.data(), nullptr, sink, true);
      return true;
    }
  }
  return false;
}

}  // namespace pairscope::detail
