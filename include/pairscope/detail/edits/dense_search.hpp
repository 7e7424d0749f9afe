#pragma once

// Finds the pairs of two dense objects, for a query of an editable index. Each newcomer with a
// contact zone in the window is a seed, and searches for its partners. The settled index gives the
// other pairs, less the *stale* ones, which have an object that has left since its build.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/edits/dense_objects.hpp"
#include "pairscope/detail/edits/number_set.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"

namespace pairscope::detail {

/// A window or a tile, in the forms that the structures of an editable index need.
template <built_pipeline Pipeline>
struct edit_question {
  rough_window<Pipeline::dimension> rough;
  pair_filter verdict;                                  ///< The exact test, on pairs of slots.
  function_ref<void(const Pipeline&, pair_sink&)> ask;  ///< Runs the query on a static index.
  function_ref<std::size_t()> bytes_held;               ///< By the whole index, for `memory_limit`.
};

/// One query for the pairs of two dense objects, in the standard mode.
///
/// Newcomers and stale pairs cause extra work, which a fresh index would not do. Once the extra
/// work of all queries since the last build adds up to the price of a build, a query builds a fresh
/// index as it ends. A query that reaches that price by itself builds the index at once, and
/// finishes its search there.
template <built_pipeline Pipeline>
class dense_search {
 public:
  dense_search(const dense_objects<Pipeline>& dense,
               const live_objects<typename Pipeline::list>& objects,
               const edit_question<Pipeline>& question, pair_sink& sink)
      : dense_(dense), objects_(objects), question_(question), sink_(sink) {}

  void run() {
    fresh_ = dense_.draft_.get();
    if (fresh_ == nullptr && !(dense_.settled_.stale() > 0 && join_if_few())) {
      if (search_newcomers()) {
        dense_.settled_.stale() > 0 ? search_stale() : search_whole(dense_.settled_, {});
      }
      if (fresh_ == nullptr && extra_work_ > free_work &&
          dense_.draft_.spend(extra_work_) >= price())
        make_fresh();
    }
    sink_.work.nodes_visited += extra_work_;
    if (fresh_ == nullptr) {
      static_cast<void>(sink_.tally(counted_));
    } else {
      std::ranges::sort(listed_);
      search_whole(fresh_->index, listed_);
    }
  }

 private:
  static constexpr std::size_t dimension = Pipeline::dimension;
  using box = bounds_in<dimension>;
  using settlement = typename dense_objects<Pipeline>::settlement;

  /// A query with no more extra work than this does not count towards a build.
  static constexpr std::uint64_t free_work = 32;
  static constexpr std::uint64_t build_work_per_object = 256;
  static constexpr std::size_t most_listed_per_object = 16;

  /// If the window meets fewer than 24 dense objects, tests them against each other and returns
  /// true. That avoids the stale pairs of a pile of which little is left.
  bool join_if_few() {
    std::array<std::pair<std::uint32_t, box>, 24> few;
    std::size_t count = 0;
    const auto note = [&](std::uint32_t slot, const box& bounds) {
      few[count++] = {slot, bounds};
      return count < few.size();
    };
    if (!dense_.for_each_meeting(question_.rough.outer, sink_.work.nodes_visited, note))
      return false;
    may_restart_ = false;
    bool goes_on = true;
    for (std::size_t own = 0; own < count; ++own) {
      for (std::size_t other = 0; other < own && goes_on; ++other) {
        if (meets(few[own].second, few[other].second))
          goes_on = propose({few[own].first, few[other].first});
      }
    }
    if (goes_on) judge();
    return true;
  }

  /// Reports the pairs that have a newcomer in them. Each seed skips the partners that were seeds
  /// before it, so each pair comes once.
  bool search_newcomers() {
    const box& window = question_.rough.outer;
    number_set seeds(dense_.members_.size());
    const auto on_zone = [&](id_pair zone, const box& /*bounds*/) {
      if (seeds.contains(zone.first / 2)) return true;
      seeds.add(zone.first / 2);
      ++sink_.work.seeds;
      const std::uint32_t slot = zone.second;
      const auto on_partner = [&](id_pair item, const box& /*bounds*/) {
        if (!seeds.contains(item.first)) return propose({slot, item.second});
        ++extra_work_;
        return true;
      };
      const auto& others = dense_.trees_[opposite(objects_[slot].colour, objects_.colour_count())];
      const box range = overlap(objects_.geometry().bounds(slot), window);
      return others.for_each_meeting(range, extra_work_, on_partner,
                                     dense_.label_of(objects_[slot])) &&
             judge();
    };
    return dense_.zones_.for_each_meeting(window, extra_work_, on_zone);
  }

  /// Searches a settled index that has stale objects. Each dropped pair is extra work. In a count
  /// so is each live pair, because a fresh index could count without listing.
  void search_stale() {
    const auto take = [&](std::span<id_pair> pairs, std::size_t dropped) {
      extra_work_ += dropped + (sink_.wanted() == pair_sink::goal::count ? pairs.size() : 0);
      return report(pairs);
    };
    dense_.settled_.search(question_.ask, sink_.work, take);
  }

  /// Searches an index that has no stale objects, and skips the pairs in `listed`, which is sorted.
  void search_whole(const nested_index<Pipeline>& whole, std::span<const id_pair> listed) {
    if (sink_.counts_only()) {
      if (whole.index() != nullptr) question_.ask(*whole.index(), sink_);
      return;
    }
    const auto is_new = [&](id_pair pair) { return !std::ranges::binary_search(listed, pair); };
    whole.search(question_.ask, sink_.work, [&](std::span<id_pair> pairs, std::size_t /*none*/) {
      return hand_over(listed.empty() ? pairs : pairs.first(keep_passing(pairs, is_new)));
    });
  }

  /// Queues two slots whose bounds meet for `judge`.
  bool propose(id_pair pair) {
    proposed_[proposed_count_++] = pair;
    return proposed_count_ < (sink_.wanted() == pair_sink::goal::any ? 8 : proposed_.size()) ||
           judge();
  }

  /// Tests the queued pairs exactly, and reports those that pass.
  bool judge() {
    std::span<id_pair> pairs(proposed_.data(), std::exchange(proposed_count_, 0));
    extra_work_ += pairs.size();
    pairs = pairs.first(objects_.keep_wanted(pairs, question_.verdict));
    for (id_pair& pair : pairs) pair = objects_.ids_of(pair);
    return report(pairs);
  }

  /// Reports pairs of ids, and remembers them so that a restart on a fresh index can skip them. A
  /// count is held back until the query ends, because a restart counts from 0. Returns false if the
  /// query is over, or is to restart on `fresh_`.
  bool report(std::span<const id_pair> pairs) {
    if (sink_.counts_only()) {
      counted_ += pairs.size();
      if (sink_.wanted() == pair_sink::goal::any && counted_ > 0) return false;
    } else {
      if (!hand_over(pairs)) return false;
      may_restart_ &= listed_.size() <= most_listed_per_object * dense_.size();
      if (may_restart_) listed_.append(pairs);
    }
    if (!may_restart_ || extra_work_ < price()) return true;
    may_restart_ = false;
    fresh_ = make_fresh();
    return fresh_ == nullptr;
  }

  [[nodiscard]] std::uint64_t price() const { return build_work_per_object * (dense_.size() + 16); }

  const settlement* make_fresh() {
    return dense_.draft_.make([&] {
      const memory_budget budget(objects_.settings().memory_limit, question_.bytes_held());
      return in_standard_mode([&] { return dense_.drafted(objects_, {}); });
    });
  }

  bool hand_over(std::span<const id_pair> pairs) {
    return pairs.empty() || in_users_mode([&] { return sink_.take(pairs); });
  }

  const dense_objects<Pipeline>& dense_;
  const live_objects<typename Pipeline::list>& objects_;
  const edit_question<Pipeline>& question_;
  pair_sink& sink_;
  const settlement* fresh_ = nullptr;
  bool may_restart_ = true;
  std::uint64_t extra_work_ = 0;
  std::uint64_t counted_ = 0;
  buffer<id_pair> listed_;  // the pairs that the sink has had, while `may_restart_`
  std::size_t proposed_count_ = 0;
  std::array<id_pair, 128> proposed_;
};

}  // namespace pairscope::detail
