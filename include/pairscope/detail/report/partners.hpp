#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/report/few_objects.hpp"
#include "pairscope/detail/report/pair_counter.hpp"
#include "pairscope/detail/seeds/searchable_objects.hpp"

// The paper's second step where keys decide: each seed searches for its partners.

namespace pairscope::detail {

/// A seed reports each partner in the window, unless that is a seed with a lower number, so each
/// pair comes once.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
class partner_search {
 public:
  partner_search(const searchable_objects<Policy, D>& objects, const key_box<D>& window,
                 const seed_set& seeds, pair_sink& sink)
      : objects_(objects), window_(window), seeds_(seeds), sink_(sink), batch_(sink) {}

  /// Requires seeds that meet the window. Returns false if the sink stopped it.
  PAIRSCOPE_NOINLINE bool report(seed_group group) {
    if constexpr (searchable_objects<Policy, D>::in_leaves) {
      return join(group);
    } else {
      while (group.lanes != 0) {
        if (!probe(static_cast<std::uint32_t>(group.leaf * lane_count + pop_lane(group.lanes)))) {
          return false;
        }
      }
      return true;
    }
  }

  void flush() { static_cast<void>(batch_.flush()); }

 private:
  /// One search for one seed.
  bool probe(std::uint32_t seed) {
    const pair_order order = objects_.order_for(objects_.colour_of(seed));
    const auto report_partner = [&](std::uint32_t other) {
      if (other < seed && (seeds_.lanes_of(other / lane_count) >> other % lane_count & 1) != 0) {
        return true;
      }
      return batch_.add(ordered_pair(objects_.ids[seed], objects_.ids[other], order));
    };
    const search_status status =
        objects_.report_partners(seed, overlap(objects_.boxes[seed], window_), report_partner);
    sink_.work.nodes_visited += status.nodes_visited;
    return !status.stopped;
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
      if (leaf < group.leaf) candidates &= ~seeds_.lanes_of(leaf);
      return candidates == 0 ||
             batch_.add_join<D>({&own, &objects_.ids[start], nearby},
                                {&others.leaf(index), &objects_.ids[leaf * lane_count], candidates},
                                order);
    };
    return others.join(own, group.lanes, overlap(reach, window_), 0, sink_.work.nodes_visited,
                       on_leaf);
  }

  const searchable_objects<Policy, D>& objects_;
  key_box<D> window_;
  const seed_set& seeds_;
  pair_sink& sink_;
  pair_batch batch_;
};

template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
void report_pairs(const seed_set& seeds, const searchable_objects<Policy, D>& objects,
                  const key_ruler& /*geometry*/, const key_box<D>& window, pair_sink& sink) {
  constexpr bool in_leaves = searchable_objects<Policy, D>::in_leaves;
  const std::span<const seed_group> groups = seeds.groups();
  if constexpr (in_leaves) {
    // One join will do, if the window's objects can be listed for less than the searches cost.
    few_objects<D> few(objects.leaves());
    if (groups.size() > 1 && groups.size() <= 40 && few.list(window, 5 * groups.size(), sink)) {
      return few.report(objects.ids.data(), &seeds, sink);
    }
  }

  // A count that runs long races a method that lists nothing, with a like share of the time.
  constexpr std::uint64_t listed_per_step = in_leaves ? 64 : 4;
  const std::uint64_t before = sink.work.pairs;
  std::uint64_t worth_counting = listed_per_step * 16 * objects.size();
  partner_search<Policy, D> search(objects, window, seeds, sink);
  for (const seed_group group : groups) {
    if (!search.report(group)) return;
    const std::uint64_t listed = sink.work.pairs - before;
    if (listed < worth_counting || sink.wanted() != pair_sink::goal::count) continue;
    worth_counting = 4 * listed;
    if (const auto all = pair_counter<D>::count(objects, window, listed / listed_per_step)) {
      sink.work.pairs = before + *all;
      return;
    }
  }
  search.flush();
}

/// Both steps for `any`, which tries each seed as it is found and so needs no set of them.
template <seed_finder Finder, std::size_t D>
void try_each_seed(const Finder& finder, const typename Finder::core_type& objects,
                   const key_box<D>& window, pair_sink& sink) {
  const seed_set none(0);
  partner_search search(objects, window, none, sink);
  const auto has_no_partner = [&](std::uint32_t seed) {
    return search.report(
        {static_cast<std::uint32_t>(seed / lane_count), lane_mask{1} << (seed % lane_count)});
  };
  const seed_sink::trial attempt(has_no_partner);
  seed_sink found(attempt, sink.work);
  finder.find(window, objects, found);
}

/// Where the first step would only list the window's objects, one list serves both steps.
template <seed_finder Finder, std::size_t D>
bool join_if_all_are_seeds(const Finder& finder, const typename Finder::core_type& objects,
                           const key_box<D>& window, pair_sink& sink) {
  if constexpr (Finder::core_type::in_leaves && requires { finder.seeds_all_up_to(); }) {
    few_objects<D> few(objects.leaves(), finder.seeds_all_up_to());
    if (objects.colour_count == 1 && few.list(window, few.most, sink)) {
      sink.work.seeds += few.size();
      few.report(objects.ids.data(), nullptr, sink);
      return true;
    }
  }
  return false;
}

}  // namespace pairscope::detail
