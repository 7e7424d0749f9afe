#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "pairscope/results.hpp"
#include "pairscope/support/function_ref.hpp"

namespace pairscope::detail {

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

  [[nodiscard]] bool tally(std::uint64_t pairs) {
    work.pairs += pairs;
    return work.pairs < enough_;
  }

  [[nodiscard]] bool take(std::span<const id_pair> pairs) {
    return tally(pairs.size()) && (counts_only() || pairs.empty() || (*consume_)(pairs));
  }

  /// Stops the query once it has found this many pairs in all.
  void stop_at(std::uint64_t pairs) { enough_ = pairs; }

  query_work work;

 private:
  static constexpr std::uint64_t no_limit = std::numeric_limits<std::uint64_t>::max();

  goal goal_;
  const consumer* consume_ = nullptr;
  std::uint64_t enough_ = no_limit;
};

/// Gathers pairs found a few at a time into runs for a sink. The last run needs a `flush`.
class pair_batch {
 public:
  /// Pairs that may be written at `tail()`.
  static constexpr std::size_t room = 80;

  explicit pair_batch(pair_sink& sink) : sink_(sink) {}

  [[nodiscard]] id_pair* tail() { return pairs_.data() + size_; }

  /// Keeps the first `written` pairs at `tail()`.
  [[nodiscard]] bool commit(std::size_t written) {
    size_ += written;
    return size_ < run_length || flush();
  }

  [[nodiscard]] bool add(id_pair pair) {
    if (sink_.counts_only()) return sink_.tally(1);
    *tail() = pair;
    return commit(1);
  }

  [[nodiscard]] bool flush() {
    if (size_ == 0) return true;
    const std::span<const id_pair> run(pairs_.data(), size_);
    size_ = 0;
    return sink_.take(run);
  }

 private:
  static constexpr std::size_t run_length = 256;

  pair_sink& sink_;
  std::size_t size_ = 0;
  std::array<id_pair, run_length + room> pairs_;
};

}  // namespace pairscope::detail
