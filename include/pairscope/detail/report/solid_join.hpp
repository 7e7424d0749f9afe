#pragma once

// The second step for shapes in space. It finds the pairs of bounds as `partners.hpp` does for
// boxes, and `class_pairs` then tests each pair exactly. Where nearly all those tests fail, as
// among the long triangles of a pipe, it finishes by a join of the shapes that truly meet the
// window.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/report/partners.hpp"
#include "pairscope/detail/report/window_join.hpp"
#include "pairscope/detail/seeds/solid_seeds.hpp"

namespace pairscope::detail {

/// Serves one batch of seeds. Its pairs are of classes.
template <search_policy<3> Policy, shape_set Shapes>
class solid_join {
 public:
  solid_join(const searchable_solids<Policy>& classes, const shape_store<Shapes>& store,
             const shape_window<3>& window, pair_sink& sink)
      : classes_(classes),
        store_(store),
        window_(window),
        sink_(sink),
        pairs_(store, classes, window, sink) {}

  /// Reports the pairs of a batch, and says whether more may be wanted.
  bool report(const seed_batches& seeds) {
    // With one set, a seed's rank among the bounds is also the index of its class.
    const bool has_piles = classes_.has_copies() && !classes_.two_sets();
    if (has_piles && !pairs_.report_piles(seeds.fresh.list())) return false;

    const auto list_window = [&] { return classes_.meeting(window_.keys); };
    const function_ref<join_part()> in_window(list_window);
    pairs_.race_with(in_window, seeds.fresh.size());

    const auto test = [&](std::span<const id_pair> run) {
      std::array<id_pair, 256> some;
      for (std::size_t at = 0; at < run.size() && goes_on_; at += some.size()) {
        const std::size_t count = std::min(some.size(), run.size() - at);
        std::copy_n(&run[at], count, some.data());
        tests_ += count;
        goes_on_ = pairs_.test({some.data(), count}, may_restart_ ? &passed_ : nullptr);
      }
      may_restart_ &= passed_.size() <= 256 + tests_ / 8;
      return goes_on_ && !is_in_vain();
    };
    const pair_sink::consumer consume(test);
    pair_sink bounds(consume);
    // The pairs among a class's copies are reported only when it is a seed. So if there are such
    // classes, a join of all the window's bounds must not cut the search for seeds short.
    const bool wants_more = report_pairs(seeds, classes_.bounds, window_.keys, bounds, !has_piles);
    sink_.work.nodes_visited += bounds.work.nodes_visited;
    if (goes_on_ && !listed_.empty()) finish_directly(seeds, has_piles);
    return goes_on_ && pairs_.flush() && wants_more && listed_.empty();
  }

 private:
  /// Whether the failed tests have paid for a look at every class in the window. If so, it lists
  /// those.
  bool is_in_vain() {
    if (!may_restart_ || tests_ < next_trial_) return false;
    next_trial_ = 2 * tests_;
    seed_batches none(0);
    seed_sink counted(none, nullptr, sink_.work);
    for (std::size_t colour = 0; colour < classes_.bounds.colour_count; ++colour) {
      if (classes_.bounds.list_at_most(tests_, colour, window_.keys, listed_, counted)) continue;
      listed_.clear();
      return false;
    }
    return true;
  }

  /// Reports all the pairs that are left. Those of earlier seeds are not, and nor are the
  /// `passed_`.
  PAIRSCOPE_COLD void finish_directly(const seed_batches& seeds, bool has_piles) {
    const auto is_in = [](const seed_set& some, std::uint32_t rank) {
      return (some.lanes_of(rank / lane_count) >> rank % lane_count & 1) != 0;
    };
    buffer<std::uint32_t> piles;
    buffer<std::uint32_t> chosen;
    in_standard_mode([&] {
      std::ranges::sort(listed_);
      std::ranges::sort(passed_);
      sink_.work.nodes_visited += listed_.size();
      for (const std::uint32_t rank : listed_) {
        const std::uint32_t index = classes_.bounds.ids[rank];
        if (is_in(seeds.earlier, rank) ||
            !store_.reaches(classes_.leader(index), window_.exact.outer()))
          continue;
        if (has_piles && !is_in(seeds.fresh, rank)) piles.push_back(index);
        chosen.push_back(index);
      }
    });
    const auto test = [&](std::span<id_pair> pairs) {
      return pairs_.test(pairs.first(keep_passing(
          pairs, [&](id_pair pair) { return !std::ranges::binary_search(passed_, pair); })));
    };
    goes_on_ =
        pairs_.report_piles(piles) && window_join<Shapes>::run(classes_.part_of(std::move(chosen)),
                                                               classes_, store_, window_, test);
  }

  const searchable_solids<Policy>& classes_;
  const shape_store<Shapes>& store_;
  const shape_window<3>& window_;
  pair_sink& sink_;
  class_pairs<Shapes> pairs_;
  bool goes_on_ = true;
  bool may_restart_ = true;
  std::size_t tests_ = 0;
  std::size_t next_trial_ = 1024;
  buffer<id_pair> passed_;        // while `may_restart_`
  buffer<std::uint32_t> listed_;  // the ranks in the window, once the tests have proved in vain
};

template <search_policy<3> Policy, shape_set Shapes>
bool report_pairs(const seed_batches& seeds, const searchable_solids<Policy>& classes,
                  const shape_store<Shapes>& store, const shape_window<3>& window,
                  pair_sink& sink) {
  return solid_join<Policy, Shapes>(classes, store, window, sink).report(seeds);
}

}  // namespace pairscope::detail
