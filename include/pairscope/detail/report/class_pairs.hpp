#pragma once

// The last stage of a query on shapes, in the plane and in space. It tests pairs of classes
// exactly, and turns each pair that passes into the pairs of the classes' members.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "pairscope/detail/report/pair_sink.hpp"
#include "pairscope/detail/report/pile_counter.hpp"
#include "pairscope/detail/seeds/shape_classes.hpp"

namespace pairscope::detail {

/// Serves one window. Members that return `bool` say whether the query should go on.
template <shape_set Shapes>
class class_pairs {
 public:
  static constexpr std::size_t dimension = Shapes::dimension;

  class_pairs(const shape_store<Shapes>& store, const shape_classes<dimension>& classes,
              const shape_window<dimension>& window, pair_sink& sink)
      : store_(store), classes_(classes), window_(window), sink_(sink), batch_(sink) {}

  /// Reports the pairs among the copies of each seed.
  bool report_piles(member_span seeds) {
    return std::ranges::all_of(seeds, [&](std::uint32_t seed) {
      sink_.work.seeds += classes_.members(seed).size() - 1;
      sink_.work.nodes_visited += classes_.repeated(seed) ? 1U : 0U;
      return !classes_.repeated(seed) || !meets_itself(seed) || report_copies(seed);
    });
  }

  /// From now on, if the query is a count and finds many pairs, a `pile_counter` tries to finish
  /// it. `all` must give the classes of every pair in the window, and must outlive the tests.
  void race_with(const function_ref<join_part()>& all, std::size_t seeds) {
    if (sink_.wanted() != pair_sink::goal::count) return;
    all_ = &all;
    before_race_ = sink_.work.pairs;
    next_race_ = 64 * std::uint64_t{seeds} + (1 << 14);
  }

  /// Tests pairs of classes whose bounds meet, and reports those that meet in the window. It
  /// overwrites `candidates`, and may note those that pass, each with its lower class first.
  bool test(std::span<id_pair> candidates, buffer<id_pair>* passed = nullptr) {
    if (candidates.empty()) return true;
    if (all_ != nullptr && found_ >= next_race_ && count_by_piles()) return false;
    sink_.work.nodes_visited += candidates.size();
    const std::span<id_pair> pairs =
        candidates.first(in_standard_mode([&] { return keep_meeting(candidates); }));
    found_ += pairs.size();
    for (std::size_t at = 0; at < pairs.size() && passed != nullptr; ++at)
      passed->push_back(ordered_pair(pairs[at].first, pairs[at].second, pair_order::ascending));
    if (classes_.has_copies()) {
      return std::ranges::all_of(pairs, [&](id_pair pair) {
        return report_between(classes_.members(pair.first), classes_.members(pair.second));
      });
    }
    for (id_pair& pair : pairs) {
      pair = store_.sets().pair_of(classes_.leader(pair.first), classes_.leader(pair.second));
    }
    return sink_.take(pairs);
  }

  /// How many pairs of classes have passed `test`.
  [[nodiscard]] std::uint64_t found() const { return found_; }

  bool flush() { return batch_.flush(); }

 private:
  PAIRSCOPE_COLD bool count_by_piles() {
    next_race_ = 8 * found_;
    const auto copies = [&](std::uint32_t index) { return classes_.members(index).size(); };
    const auto bounds = [&](std::uint32_t index) { return store_.bounds(classes_.leader(index)); };
    const auto reaches = [&](std::uint32_t index, const bounds_in<dimension>& box) {
      return store_.reaches(classes_.leader(index), box);
    };
    const auto meet = [&](std::uint32_t a, std::uint32_t b) {
      return store_.shapes.meet_in(classes_.leader(a), classes_.leader(b), window_.exact,
                                   store_.touching);
    };
    pile_counter<dimension> counter(
        {classes_.keys(), window_.keys, window_.exact.inner(), copies, bounds, reaches, meet},
        found_ / 4);
    const std::optional<std::uint64_t> total = in_standard_mode([&] {
      return counter.count((*all_)(), [](const join_part&) { return true; },
                           [](const join_part&) {});
    });
    sink_.work.nodes_visited += counter.tests();
    if (total) sink_.work.pairs = before_race_ + *total;
    return total.has_value();
  }

  /// Widens the keys of open bounds, which are the odd keys just inside, to those of closed bounds.
  PAIRSCOPE_INLINE static key_box<dimension> closed(key_box<dimension> keys) {
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      keys.lo[axis] &= ~1;
      keys.hi[axis] += keys.hi[axis] & 1;
    }
    return keys;
  }
  [[nodiscard]] PAIRSCOPE_INLINE id_pair leaders_of(id_pair pair) const {
    return {classes_.leader(pair.first), classes_.leader(pair.second)};
  }

  /// Moves the pairs of classes that meet in the window to the front, and returns their number.
  [[nodiscard]] std::size_t keep_meeting(std::span<id_pair> pairs) const {
    // If the overlap of two bounds lies inside the window, the exact test can ignore the window.
    // Those pairs go first.
    std::size_t inside = 0;
    for (id_pair& slot : pairs) {
      const id_pair pair = std::exchange(slot, pairs[inside]);
      pairs[inside] = pair;
      inside += contains(
          window_.keys, closed(overlap(classes_.keys()[pair.first], classes_.keys()[pair.second])));
    }
    const std::size_t kept = keep_passing(pairs.first(inside), [&](id_pair pair) {
      const id_pair ids = leaders_of(pair);
      return store_.shapes.meet(ids.first, ids.second, store_.touching);
    });
    const std::span<id_pair> rim = pairs.subspan(inside);
    const std::size_t on_rim =
        store_.keep_in_by(window_.exact, rim, [&](id_pair pair) { return leaders_of(pair); });
    if (kept < inside) std::copy_n(rim.begin(), on_rim, pairs.subspan(kept).begin());
    return kept + on_rim;
  }

  [[nodiscard]] bool meets_itself(std::uint32_t seed) const {
    id_pair pair{seed, seed};
    return in_standard_mode([&] { return keep_meeting({&pair, 1}); }) == 1;
  }

  bool report_copies(std::uint32_t seed) {
    const member_span copies = classes_.members(seed);
    if (sink_.counts_only()) {
      return sink_.tally(std::uint64_t{copies.size()} * (copies.size() - 1) / 2);
    }
    for (std::size_t at = 1; at < copies.size(); ++at) {
      if (!report_between(copies.subspan(at, 1), copies.first(at))) return false;
    }
    return true;
  }

  bool report_between(member_span some, member_span others) {
    if (sink_.counts_only()) return sink_.tally(std::uint64_t{some.size()} * others.size());
    for (const std::uint32_t a : some) {
      for (const std::uint32_t b : others) {
        if (!batch_.add(store_.sets().pair_of(a, b))) return false;
      }
    }
    return true;
  }

  const shape_store<Shapes>& store_;
  const shape_classes<dimension>& classes_;
  const shape_window<dimension>& window_;
  pair_sink& sink_;
  pair_batch batch_;
  std::uint64_t found_ = 0;
  const function_ref<join_part()>* all_ = nullptr;
  std::uint64_t before_race_ = 0;
  std::uint64_t next_race_ = 0;
};

}  // namespace pairscope::detail
