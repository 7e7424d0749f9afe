#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/options.hpp"
#include "pairscope/report/coded_pairs.hpp"
#include "pairscope/report/pair_sink.hpp"
#include "pairscope/results.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/function_ref.hpp"

namespace pairscope::detail {

/// The stored pairs of `policy::packed`. Where they are few they get 16-bit codes, which leave next
/// to no ties; where they are most of the index's memory, 8-bit ones.
template <std::size_t D, overlap_box Kind = overlap_box::exact>
class pair_cache {
  using fine = coded_pairs<D, Kind, std::int16_t>;
  using compact = coded_pairs<D, Kind, std::int8_t>;

 public:
  /// The pairs to store at most. A third of the memory limit is left to the core, so that the cache
  /// never makes a build fail.
  static std::size_t budget(std::size_t objects, const options& settings, const build_step& step) {
    constexpr std::size_t building_bytes_per_pair = 40;
    constexpr std::size_t most_pairs = std::size_t{1} << 31;
    const double asked = static_cast<double>(settings.cache_bytes_per_object) *
                         static_cast<double>(objects) / compact::bytes_per_pair;
    const std::size_t affordable = step.bytes_available() / 3 * 2 / building_bytes_per_pair;
    return static_cast<std::size_t>(
        std::min(asked, static_cast<double>(std::min(affordable, most_pairs))));
  }

  pair_cache() = default;

  /// `pairs` are indexes into `boxes`, which hold exact keys or rough ones. `rename` turns a run of
  /// such pairs into the ones to report.
  pair_cache(std::span<const id_pair> pairs, std::span<const key_box<D>> boxes,
             function_ref<void(std::span<id_pair>)> rename, const options& settings,
             const build_step& step) {
    const std::uint64_t room = std::min<std::size_t>(settings.cache_bytes_per_object, 160);
    if (std::uint64_t{pairs.size()} * fine::bytes_per_pair <= room * boxes.size()) {
      fine_ = {pairs, boxes, rename, step};
    } else {
      compact_ = {pairs, boxes, rename, step};
    }
  }

  /// Sends the pairs in the window to the sink, and returns false if that stopped it. The window is
  /// in the same keys as the boxes, and `in_window` gives the exact verdict where they tie.
  bool report(const key_box<D>& window, verdict<Kind> in_window, pair_sink& sink) const {
    const std::uint64_t before = sink.work.pairs;
    const bool finished = fine_.size() != 0      ? fine_.report(window, in_window, sink)
                          : compact_.size() != 0 ? compact_.report(window, in_window, sink)
                                                 : true;
    sink.work.cached_pairs += sink.work.pairs - before;
    return finished;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(fine_, compact_); }

 private:
  fine fine_;
  compact compact_;
};

}  // namespace pairscope::detail
