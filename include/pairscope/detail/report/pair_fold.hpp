#pragma once

// The receiver of a search whose answer is a summary of the pairs, as those of `components` and
// `group_pairs` are. Most pairs add nothing to a summary, and `one_pass` does not test those.

#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/results.hpp"

namespace pairscope::detail {

/// Its members may be called from many threads at once.
class pair_fold {
 public:
  explicit pair_fold(bool only_chains_matter) : follows_chains(only_chains_matter) {}
  pair_fold(const pair_fold&) = delete;
  pair_fold& operator=(const pair_fold&) = delete;

  /// Moves the pairs that would change the summary to the front, and returns their number. A pair's
  /// second id is counted from `second_start`.
  virtual std::size_t keep_news(std::span<id_pair> pairs, std::uint32_t second_start) = 0;

  /// Takes pairs of ids, whether they are news or not.
  virtual void take(std::span<const id_pair> pairs) = 0;

  /// Whether any pairs that link a pile's objects are as good as all of them.
  const bool follows_chains;

 protected:
  ~pair_fold() = default;
};

}  // namespace pairscope::detail
