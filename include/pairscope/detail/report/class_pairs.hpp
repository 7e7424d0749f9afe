#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/report/pair_sink.hpp"
#include "pairscope/detail/seeds/shape_classes.hpp"

namespace pairscope::detail {

/// The end of a query on shapes: the verdict on pairs of classes, and their members' pairs. Members
/// that return `bool` say whether the query should go on.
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
      return !classes_.repeated(seed) || !meets_itself(seed) || report_copies(seed);
    });
  }

  /// Tests pairs of classes whose bounds meet, which it overwrites.
  bool test(std::span<id_pair> candidates) {
    if (candidates.empty()) return true;
    const std::span<id_pair> pairs =
        candidates.first(in_standard_mode([&] { return keep_meeting(candidates); }));
    found_ += pairs.size();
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

  /// The pairs of classes that have passed.
  [[nodiscard]] std::uint64_t found() const { return found_; }

  void flush() { static_cast<void>(batch_.flush()); }

 private:
  [[nodiscard]] PAIRSCOPE_INLINE id_pair leaders_of(id_pair pair) const {
    return {classes_.leader(pair.first), classes_.leader(pair.second)};
  }

  /// Moves the pairs of classes that meet in the window to the front, and returns their number.
  [[nodiscard]] std::size_t keep_meeting(std::span<id_pair> pairs) const {
    // First come those whose bounds overlap inside the window, which is then of no account.
    std::size_t inside = 0;
    for (id_pair& slot : pairs) {
      const id_pair pair = std::exchange(slot, pairs[inside]);
      pairs[inside] = pair;
      inside += contains(window_.keys,
                         overlap(classes_.keys()[pair.first], classes_.keys()[pair.second]));
    }
    const std::size_t kept = keep_passing(pairs.first(inside), [&](id_pair pair) {
      const id_pair ids = leaders_of(pair);
      return store_.shapes.meet(ids.first, ids.second, store_.touching);
    });
    const std::span<id_pair> rim = pairs.subspan(inside);
    const std::size_t on_rim = keep_meeting_in(store_.shapes, window_.exact, store_.touching, rim,
                                               [&](id_pair pair) { return leaders_of(pair); });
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
};

}  // namespace pairscope::detail
