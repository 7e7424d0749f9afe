#pragma once

// The paper's second step for shapes in the plane. Both shapes of every pair are seeds, so this
// step joins the seeds with each other, inside the window.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/report/box_sweep.hpp"
#include "pairscope/detail/report/window_join.hpp"
#include "pairscope/detail/seeds/seed_sink.hpp"
#include "pairscope/detail/seeds/unions/searchable_shapes.hpp"
#include "pairscope/detail/trees/box_blocks.hpp"

namespace pairscope::detail {

/// The thresholds at which a join changes its method. Neither affects the answer.
struct join_limits {
  static constexpr std::size_t most_few = 256;

  /// Up to this many seeds, comparing all bounds with the vector kernels is quicker than a sweep.
  std::size_t few = lane_count;
  /// Sweep steps allowed for each seed: about what it costs to put one in a union.
  std::uint64_t allowance = 4096;
  /// Whether to try a `window_join` before the unions. It is far quicker, but has no bound.
  bool tries_rods = false;
};

/// A sweep over the seeds' bounds finds the pairs, as long as its work stays in proportion to the
/// seeds and the pairs found. If it does not, the remaining pairs are split into halves, and unions
/// cut each `join_part` down to the shapes that have a partner in it and in the window. Its size
/// is then at most a constant times its number of pairs. So the whole join takes
/// O((seeds + k) polylog) time, and never stores its pairs. Where the unions are tangled, a
/// `window_join` finishes the part.
///
/// Under `policy::packed`, a `window_join` gets a try before the unions. It reports nothing unless
/// it leaves only a few candidates for each seed. Without `touching`, lines divide the seeds first:
/// see `touching_shapes.hpp`.
template <shape_set Shapes>
class seed_join {
 public:
  seed_join(const shape_store<Shapes>& store, const shape_classes<2>& classes,
            const shape_window<2>& window, pair_sink& sink, const join_limits& limits)
      : store_(store),
        classes_(classes),
        window_(window),
        sink_(sink),
        pairs_(store, classes, window, sink),
        limits_(limits) {}

  /// Reports the pairs among the `fresh` classes, and those between a `fresh` and an `earlier` one.
  /// Each list is in rising order, and its classes meet the window's keys. Returns false to stop
  /// the query.
  bool report(buffer<std::uint32_t> fresh, buffer<std::uint32_t> earlier = {}) {
    if (classes_.has_copies() && !pairs_.report_piles(fresh)) return false;
    part seeds = classes_.part_of(std::move(fresh));
    part others = classes_.part_of(std::move(earlier));
    if (!store_.touching && seeds.members.size() + others.members.size() > 64) {
      keep_in_window(seeds);
      keep_in_window(others);
    }
    const auto copy_seeds = [&] { return seeds; };
    const function_ref<part()> in_window(copy_seeds);
    if (others.members.empty()) pairs_.race_with(in_window, seeds.members.size());

    const method first = divides() || tries_rods() ? method::brief_sweep : method::sweep;
    if (!sweep(seeds, first)) return false;
    for (std::size_t side = 0; side < (seeds.across ? 2U : 1U) && !others.members.empty(); ++side) {
      if (!sweep(part::between(seeds.side(side), others.side(1 - side)), first)) return false;
    }
    while (!waiting_.empty()) {
      task next = std::move(waiting_.back());
      waiting_.pop_back();
      if (!resume(next)) return false;
    }
    return pairs_.flush();
  }

 private:
  using part = join_part;
  static constexpr std::size_t tests_at_once = 128;
  static constexpr std::uint64_t steps_per_test = 16;
  static constexpr std::size_t most_candidates_per_seed = 16;
  static constexpr bool may_divide = divisible_set<Shapes>;

  enum class method {
    brief_sweep,  ///< Gives up early, and lines or rods are then tried on the remaining pairs.
    sweep,        ///< May give up, and unions then cut down the remaining pairs.
  };

  /// Pairs that remain after a sweep has given up, and the kind of sweep that did.
  struct task {
    part seeds;
    method tried;
  };

  [[nodiscard]] bool divides() const { return may_divide && !store_.touching; }
  [[nodiscard]] bool tries_rods() const {
    return rod_list<shape_list<Shapes>> && limits_.tries_rods;
  }

  bool test(std::span<id_pair> candidates) { return pairs_.test(candidates); }

  /// Drops the seeds that only touch the window.
  void keep_in_window(part& some) {
    const bounding_box range = window_.exact.outer();
    in_standard_mode([&] {
      some.keep_if([&](std::uint32_t seed) {
        if (contains(window_.keys, classes_.keys()[seed])) return true;
        ++sink_.work.nodes_visited;
        return store_(classes_.leader(seed), range);
      });
    });
  }

  bool resume(task& next) {
    part& some = next.seeds;
    if (!some.has_pairs()) return true;
    if (next.tried == method::brief_sweep) {
      if (divides() && some.members.size() > lane_count && divide(some)) return true;
      buffer<id_pair> candidates;
      return lists_by_rods(some, candidates) ? test(candidates) : sweep(some, method::sweep);
    }
    if (some.members.size() <= limits_.few ||
        in_standard_mode([&] { return keep_overlapping(some); }))
      return sweep(some, method::sweep);
    return window_join<Shapes>::run(some, classes_, store_, window_,
                                    [&](std::span<id_pair> pairs) { return test(pairs); });
  }

  /// Lists the pairs that a `window_join` cannot tell apart, or returns false if they are many.
  bool lists_by_rods(const part& some, buffer<id_pair>& candidates) {
    if (!tries_rods() || some.members.size() <= limits_.few) return false;
    sink_.work.nodes_visited += some.members.size();
    return window_join<Shapes>::run(some, classes_, store_, window_, [&](std::span<id_pair> more) {
      candidates.append(more);
      return candidates.size() <= most_candidates_per_seed * some.members.size();
    });
  }

  bool divide([[maybe_unused]] const part& whole) {
    buffer<part> parts;
    if constexpr (may_divide) {
      const auto leader = [&](std::uint32_t seed) { return classes_.leader(seed); };
      in_standard_mode(
          [&] { divide_by_line(store_.shapes, leader, whole, parts, sink_.work.nodes_visited); });
    }
    for (part& each : parts) waiting_.push_back({std::move(each), method::brief_sweep});
    return !parts.empty();
  }

  /// Returns false to stop the query.
  bool sweep(const part& whole, method how) {
    if (!whole.has_pairs()) return true;
    const std::uint64_t each = limits_.allowance / (how == method::brief_sweep ? 16 : 1);
    const std::size_t count = whole.members.size();
    if (count <= limits_.few) return compare_all(whole);
    box_sweep line(classes_.keys(), whole.members, whole.split, window_.keys);
    buffer<id_pair> candidates(count + tests_at_once);
    std::size_t waiting = 0;
    std::uint64_t steps = 0;
    const std::uint64_t before = pairs_.found();
    for (std::size_t place = 0; place < count; ++place) {
      if (Shapes::has_outlines &&
          steps > each * count + limits_.allowance * (pairs_.found() - before) / 16) {
        put_off(whole, line, place, how);
        break;
      }
      store_.shapes.prefetch(classes_.leader(line.seed(place)));
      const std::size_t nearby = line.advance(place, &candidates[waiting], steps);
      steps += steps_per_test * nearby;
      waiting += nearby;
      if (waiting >= tests_at_once && !test({candidates.data(), std::exchange(waiting, 0)}))
        return false;
    }
    sink_.work.nodes_visited += steps / 64;
    return test({candidates.data(), waiting});
  }

  bool compare_all(const part& few) {
    box_blocks<2, join_limits::most_few> blocks;
    for (const std::uint32_t seed : few.members) {
      blocks.add(classes_.keys()[seed], seed);
      store_.shapes.prefetch(classes_.leader(seed));
    }
    std::array<id_pair, tests_at_once + matrix_size> candidates;
    std::size_t waiting = 0;
    const auto join = [&](const block_part<2>& own, const block_part<2>& others) {
      waiting += join_blocks(own, others, pair_order::own_first, &candidates[waiting]);
      return waiting < tests_at_once || test({candidates.data(), std::exchange(waiting, 0)});
    };
    return blocks.for_each_join({0, few.split}, {few.across ? few.split : 0, blocks.size()},
                                join) &&
           test({candidates.data(), waiting});
  }

  /// Queues, in halves, the pairs that remain when a sweep gives up after `swept` seeds.
  void put_off(const part& whole, const box_sweep& line, std::size_t swept, method tried) {
    buffer<std::uint32_t> done(swept);
    for (std::size_t place = 0; place < swept; ++place) done[place] = line.seed(place);
    std::ranges::sort(done);
    // Each side of the split, in spatial order: the seeds not yet swept, then the others.
    std::array<std::array<buffer<std::uint32_t>, 2>, 2> sides;
    for (std::size_t at = 0; at < whole.members.size(); ++at) {
      const bool is_done = std::ranges::binary_search(done, whole.members[at]);
      sides[at >= whole.split][is_done].push_back(whole.members[at]);
    }
    for (auto& side : sides) {
      for (auto& seeds : side) std::ranges::sort(seeds);
    }
    const auto queue_across = [&](member_span some, member_span others) {
      if (some.size() < others.size()) std::swap(some, others);
      for (const member_span half : {some.first(some.size() / 2), some.subspan(some.size() / 2)}) {
        waiting_.push_back({part::between(half, others), tried});
      }
    };
    const auto& [first, second] = sides;
    if (whole.across) {
      queue_across(first[0], second[0]);
      queue_across(first[0], second[1]);
      queue_across(first[1], second[0]);
      return;
    }
    const member_span rest = first[0];
    const std::array halves{rest.first(rest.size() / 2), rest.subspan(rest.size() / 2)};
    queue_across(first[1], rest);
    queue_across(halves[0], halves[1]);
    for (const member_span half : halves) waiting_.push_back({part::within(half), tried});
  }

  /// Builds the unions of just these seeds, and keeps the leaves of seeds whose o* meets the
  /// window. Returns false, and keeps all the seeds, if the unions are tangled.
  bool keep_overlapping(part& some) {
    sink_.work.nodes_visited += steps_per_test * some.members.size();
    const class_outlines outlines(store_.shapes, classes_, some, false);
    union_tree tree(outlines, false, union_tree::keeping::unions, {});
    if (tree.tangled()) return false;
    arc_store arcs;
    const region window = outline_pen::rectangle(outlines.frame.cover(window_.exact), arcs);
    std::array<weighted_region, 2> both{{{tree.overlap(), 1}, {window, 1}}};
    tree.overlap() = covered(both, 2);

    part kept{{}, 0, some.across};
    const auto keep = [&](std::size_t level, std::size_t node, region&& /*edges*/) {
      if (level > 0) return;
      const auto [first, past] = tree.layout().children(0, node);
      for (std::size_t at = first; at < past; ++at) kept.members.push_back(some.members[at]);
      if (first < some.split) kept.split = kept.members.size();
    };
    tree.descend(keep, {});
    if (!tree.tangled()) some = std::move(kept);
    return !tree.tangled();
  }

  const shape_store<Shapes>& store_;
  const shape_classes<2>& classes_;
  const shape_window<2>& window_;
  pair_sink& sink_;
  class_pairs<Shapes> pairs_;
  join_limits limits_;
  buffer<task> waiting_;
};

template <search_policy Policy, shape_set Shapes>
bool report_pairs(const seed_batches& seeds, const searchable_shapes<Policy>& classes,
                  const shape_store<Shapes>& store, const shape_window<2>& window,
                  pair_sink& sink) {
  const join_limits limits{.few = Policy::caches_pairs ? join_limits::most_few : lane_count,
                           .tries_rods = Policy::caches_pairs};
  return seed_join(store, classes, window, sink, limits)
      .report(seeds.fresh.list(), seeds.earlier.list());
}

}  // namespace pairscope::detail
