#pragma once

// The paper's second step, for objects that are boxes of keys: each seed searches for its partners
// in the window. The shortcuts for `any` and for windows with few objects, which replace both
// steps, are here too.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/report/count_pairs.hpp"
#include "pairscope/detail/report/few_objects.hpp"
#include "pairscope/detail/seeds/searchable_objects.hpp"

namespace pairscope::detail {

/// Searches for the partners of one batch of seeds. A seed skips each partner that is a seed of an
/// earlier batch, or a seed of this batch with a lower rank, so each pair is reported once.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
class partner_search {
 public:
  partner_search(const searchable_objects<Policy, D>& objects, const key_box<D>& window,
                 const seed_batches& seeds, pair_sink& sink)
      : objects_(objects), window_(window), seeds_(seeds), sink_(sink), batch_(sink) {}

  /// Reports the pairs of one leaf's seeds, which must all meet the window. Returns false if the
  /// sink stops the query.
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

  /// Like `report`, but only for the pairs whose overlap has its lowest corner in the window. On an
  /// axis where the seed starts below the window, the partner must start inside it.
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

  /// The lanes of a leaf that the current seed skips, because they report the pair themselves.
  /// `comes_before` says that the lanes in question have lower ranks than the seed.
  [[nodiscard]] lane_mask reporting(std::size_t leaf, bool comes_before) const {
    return (seeds_.is_first() ? 0 : seeds_.earlier.lanes_of(leaf)) |
           (comes_before ? seeds_.fresh.lanes_of(leaf) : 0);
  }

  /// Calls `search(seed, visit)` for each seed of the group, and reports the partners that it
  /// visits.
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

  /// Tries `join` on the packed front, with a budget of nodes that grows with the seeds and the
  /// pairs found. Returns false if the budget runs out or the sink stops the query. `joined_` then
  /// lists the leaves whose pairs must not be reported again.
  bool join_within_budget(seed_group group) {
    joined_.clear();
    most_nodes_ = sink_.work.nodes_visited + spare_nodes_ + front_budget.nodes +
                  front_budget.per_leaf * lanes_in(group.lanes);
    const bool finished = join(group);
    spare_nodes_ = most_nodes_ - std::min(most_nodes_, sink_.work.nodes_visited);
    if (!finished) std::sort(joined_.data(), joined_.data() + joined_.size());
    return finished;
  }

  /// Finds the partners of all the seeds of a leaf in one search. Two boxes that meet each other
  /// and each meet the window also meet inside it, so no pair needs its own test against the
  /// window.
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
    return others.join(own, group.lanes, overlap(reach, window_), sink_.work.nodes_visited, on_leaf,
                       core_type::in_leaves ? nullptr : &most_nodes_);
  }

  const core_type& objects_;
  key_box<D> window_;
  const seed_batches& seeds_;
  pair_sink& sink_;
  pair_batch batch_;
  buffer<std::uint32_t> joined_;  // the leaves in which a join that gave up has found pairs
  std::uint64_t most_nodes_ = 0;
  std::uint64_t spare_nodes_ = 0;  // the budget that earlier joins left unused
};

/// Reports the pairs of a batch of seeds. Returns false if the query is over, because the sink has
/// stopped it or because a shortcut has covered every pair in the window.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
bool report_pairs(const seed_batches& seeds, const searchable_objects<Policy, D>& objects,
                  const key_box<D>& window, pair_sink& sink, bool may_take_all = true) {
  constexpr bool has_leaves = searchable_objects<Policy, D>::has_leaves;
  const std::span<const seed_group> groups = seeds.fresh.groups();
  if constexpr (has_leaves) {
    // If listing the window's objects costs less than the seeds' searches would, join the seeds
    // with that list. If more batches are to come, every listed object counts as a seed, which
    // finishes the query. `may_take_all` allows that.
    few_objects<D> few(objects.leaves());
    if (seeds.is_first() && (seeds.is_last || may_take_all) && groups.size() > 1 &&
        groups.size() <= 40 && few.list(window, 5 * groups.size(), sink)) {
      few.report(objects.ids.data(), seeds.is_last ? &seeds.fresh : nullptr, sink);
      return false;
    }
  }

  // A count that has listed so many pairs that counting them all costs no more starts again.
  const std::uint64_t before = sink.work.pairs;
  const std::uint64_t worth_counting = (has_leaves ? 2048 : 128) * std::uint64_t{objects.size()};
  partner_search<Policy, D> search(objects, window, seeds, sink);
  for (const seed_group group : groups) {
    if (!search.report(group)) return false;
    if (sink.work.pairs - before < worth_counting || sink.wanted() != pair_sink::goal::count)
      continue;
    sink.work.pairs = before + count_pairs<D>(objects, window);
    return false;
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

/// Runs both steps for `any`. Each seed searches for a partner as soon as it is found, so no set of
/// seeds is kept.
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

/// Replaces both steps by one join of all the window's objects, if they are few. The limit is 64
/// objects if `is_wanted`. For one set in 3D it is also a block's worth, within
/// `few_objects::most`, since the first step would make seeds of all those objects anyway. Returns
/// false, having reported nothing, if the objects are too many or too costly to list.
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
