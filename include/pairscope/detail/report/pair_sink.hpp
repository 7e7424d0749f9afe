#pragma once

// The end of every query. The cache and the second step send their pairs to a `pair_sink`, which
// counts them, passes them to the caller, and says when to stop.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "pairscope/detail/simd/block_join.hpp"

namespace pairscope::detail {

class pair_fold;

/// Where a query sends its pairs, in runs, and where it counts its work. Every member that returns
/// `bool` says whether the query should go on.
class pair_sink {
 public:
  using consumer = function_ref<bool(std::span<const id_pair>)>;

  /// What the caller wants to know.
  enum class goal {
    pairs,    ///< Each pair, through the consumer.
    count,    ///< Their number, by any shortcut.
    any,      ///< Whether there is one.
    explain,  ///< Their number, and the work of listing them.
  };

  explicit pair_sink(const consumer& consume) : goal_(goal::pairs), consume_(&consume) {}
  explicit pair_sink(goal wanted) : goal_(wanted), enough_(wanted == goal::any ? 1 : no_limit) {}

  [[nodiscard]] goal wanted() const { return goal_; }

  /// Whether `tally` may stand in for `take`.
  [[nodiscard]] bool counts_only() const { return consume_ == nullptr; }

  [[nodiscard]] bool stopped() const { return work.pairs >= enough_; }

  [[nodiscard]] bool tally(std::uint64_t pairs) {
    work.pairs += pairs;
    return work.pairs < enough_;
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool take(std::span<const id_pair> pairs) {
    if (!tally(pairs.size())) return false;
    if (!counts_only() && !pairs.empty() && !(*consume_)(pairs)) enough_ = 0;
    return enough_ != 0;
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool take_cached(std::span<const id_pair> pairs) {
    work.cached_pairs += pairs.size();
    return take(pairs);
  }

  query_work work;
  pair_fold* fold = nullptr;  ///< If it is set, a pass sends its pairs there in place of a count.

 private:
  static constexpr std::uint64_t no_limit = std::numeric_limits<std::uint64_t>::max();

  goal goal_;
  const consumer* consume_ = nullptr;
  std::uint64_t enough_ = no_limit;
};

/// Runs a search, and sends to the sink the pairs that the filter keeps. Each pair that the filter
/// drops counts as a visited node.
PAIRSCOPE_NOINLINE inline void search_through(pair_filter filter,
                                              function_ref<void(pair_sink&)> search,
                                              pair_sink& sink) {
  const auto pass_on = [&](std::span<const id_pair> run) {
    std::array<id_pair, 512> some;
    for (std::size_t at = 0; at < run.size(); at += some.size()) {
      const std::size_t count = std::min(some.size(), run.size() - at);
      std::copy_n(&run[at], count, some.data());
      const std::size_t kept = filter({some.data(), count});
      sink.work.nodes_visited += count - kept;
      if (!sink.take({some.data(), kept})) return false;
    }
    return true;
  };
  const pair_sink::consumer consume(pass_on);
  pair_sink unfiltered(consume);
  search(unfiltered);
  sink.work.seeds += unfiltered.work.seeds;
  sink.work.nodes_visited += unfiltered.work.nodes_visited;
}

/// Gathers pairs found a few at a time into runs for a sink. The last run needs a `flush`.
class pair_batch {
 public:
  explicit pair_batch(pair_sink& sink) : sink_(sink) {}

  [[nodiscard]] bool add(id_pair pair) {
    if (sink_.counts_only()) return sink_.tally(1);
    pairs_[size_++] = pair;
    return size_ < run_length || flush();
  }

  /// Adds the pairs that `join_blocks` finds between two blocks.
  template <std::size_t D>
  [[nodiscard]] PAIRSCOPE_INLINE bool add_join(const block_part<D>& own,
                                               const block_part<D>& others, pair_order order) {
    const bool counts = sink_.counts_only();
    const std::size_t count = join_blocks(own, others, order, counts ? nullptr : &pairs_[size_]);
    if (counts) return sink_.tally(count);
    size_ += count;
    return size_ < run_length || flush();
  }

  /// The pairs that have gone to the sink, or wait here.
  [[nodiscard]] std::uint64_t added() const { return sink_.work.pairs + size_; }

  [[nodiscard]] bool flush() {
    if (size_ == 0) return true;
    const std::span<const id_pair> run(pairs_.data(), size_);
    size_ = 0;
    return sink_.take(run);
  }

 private:
  static constexpr std::size_t run_length = 512;

  pair_sink& sink_;
  std::size_t size_ = 0;
  std::array<id_pair, run_length + matrix_size> pairs_;
};

}  // namespace pairscope::detail
