#pragma once

// Counts the pairs of shapes in a pile without testing each pair. All shapes that cover one point
// of the window pair with each other, so their number gives their pairs. An index and
// `one_pass` turn to this when a `count` runs long.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "pairscope/detail/exact/real.hpp"
#include "pairscope/detail/join/join_part.hpp"
#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"

namespace pairscope::detail {

/// What a `pile_counter` knows of some numbered shapes, and of the window that it counts in.
template <std::size_t D>
struct counted_shapes {
  std::span<const key_box<D>> keys;
  key_box<D> window_keys;
  bounds_in<D> window;                                ///< It may be smaller than the true window.
  function_ref<std::uint64_t(std::uint32_t)> copies;  ///< How many objects a shape stands for.
  function_ref<bounds_in<D>(std::uint32_t)> bounds;
  function_ref<bool(std::uint32_t, const bounds_in<D>&)> reaches;
  function_ref<bool(std::uint32_t, std::uint32_t)> meet;  ///< Inside the true window.
};

/// Halves the shapes until most of a `join_part` cover one point, counts the pairs of those, and
/// goes on with the rest.
template <std::size_t D>
class pile_counter {
 public:
  pile_counter(const counted_shapes<D>& shapes, std::uint64_t most_tests)
      : shapes_(shapes), most_tests_(most_tests) {}

  /// Counts the pairs, but for those among the copies of one shape. Gives nothing if that takes too
  /// many tests. It skips the parts that are not wanted, and shows each pile to `on_pile`.
  PAIRSCOPE_COLD std::optional<std::uint64_t> count(join_part whole,
                                                    function_ref<bool(const join_part&)> is_wanted,
                                                    function_ref<void(const join_part&)> on_pile) {
    PAIRSCOPE_ASSERT(standard_mode_scope::active != nullptr);
    parts_.push_back(std::move(whole));
    while (!parts_.empty() && tests_ <= most_tests_) {
      join_part part = std::move(parts_.back());
      parts_.pop_back();
      if (part.across) keep_near_others(part);
      if (!part.has_pairs() || !is_wanted(part)) continue;
      const std::size_t shorter = std::min(part.side(0).size(), part.side(1).size());
      if (shorter <= 4 || part.members.size() <= 64) {
        test_all(part);
      } else if (!take_out_pile(part, on_pile)) {
        halve(part);
      }
    }
    return parts_.empty() ? std::optional(pairs_) : std::nullopt;
  }

  [[nodiscard]] std::uint64_t tests() const { return tests_; }

 private:
  using box = bounds_in<D>;
  static constexpr std::size_t samples = 32;

  bool reaches(std::uint32_t index, const box& region) {
    ++tests_;
    return shapes_.reaches(index, region);
  }

  void keep_near_others(join_part& part) {
    if (!part.has_pairs()) return;
    key_box<D> common = shapes_.window_keys;
    for (std::size_t side = 0; side < 2; ++side) {
      key_box<D> all = shapes_.keys[part.side(side)[0]];
      for (const std::uint32_t index : part.side(side)) all = hull(all, shapes_.keys[index]);
      common = overlap(common, all);
    }
    tests_ += blocks_for(part.members.size());
    part.keep_if([&](std::uint32_t index) { return meets(shapes_.keys[index], common); });
  }

  void test_all(const join_part& part) {
    for (std::size_t at = 0; at < part.split; ++at) {
      const std::uint32_t own = part.members[at];
      for (const std::uint32_t other : part.partners_of(at)) {
        if (!meets(shapes_.keys[own], shapes_.keys[other])) continue;
        ++tests_;
        if (shapes_.meet(own, other)) pairs_ += shapes_.copies(own) * shapes_.copies(other);
      }
    }
    tests_ += part.members.size();
  }

  void halve(const join_part& part) {
    const std::size_t longer = part.side(0).size() < part.side(1).size() ? 1 : 0;
    const member_span all = part.side(longer);
    const std::array halves{all.first(all.size() / 2), all.subspan(all.size() / 2)};
    if (!part.across) parts_.push_back(join_part::between(halves[0], halves[1]));
    for (const member_span half : halves) {
      parts_.push_back(part.across ? join_part::between(half, part.side(1 - longer))
                                   : join_part::within(half));
    }
  }

  /// Looks for a point that most of a sample covers. If the shapes on that point have pairs, it
  /// counts them, queues the remaining pairs, and returns true. Shapes that miss the point join the
  /// sample for another round, which soon leads to a point that nearly all cover.
  bool take_out_pile(const join_part& part, function_ref<void(const join_part&)> on_pile) {
    buffer<std::uint32_t> sample;
    for (std::size_t draw = 0; draw < samples; ++draw)
      sample.push_back(part.sample(draw % 2, draw));
    std::optional<box> point = deep_point(sample, sample.size() * 3 / 4);
    if (!point) return false;
    std::array<join_part, 4> pieces;
    auto& [pile, rest, mixed, mirrored] = pieces;
    for (std::size_t round = 0; round < 4 && point; ++round) {
      pieces = part.divided([&](std::uint32_t index) { return reaches(index, *point); });
      if (rest.members.size() <= 4) break;
      const join_part missing = join_part::within(rest.members);
      for (std::size_t draw = 0; draw < samples / 2; ++draw)
        sample.push_back(missing.sample(0, draw));
      point = deep_point(sample, sample.size());
    }
    if (!pile.has_pairs()) return false;
    tally(pile);
    on_pile(pile);
    for (join_part* const piece : {&mixed, &mirrored, &rest}) parts_.push_back(std::move(*piece));
    return true;
  }

  void tally(const join_part& pile) {
    std::uint64_t partners = 0;
    for (std::size_t at = 0; at < pile.members.size(); ++at) {
      const std::uint64_t own = shapes_.copies(pile.members[at]);
      if (!pile.across || at >= pile.split) pairs_ += own * partners;
      if (at < pile.split) partners += own;
    }
  }

  /// A point of the window that at least `least` of the sample cover, if a short search finds one.
  /// The search keeps halving the box that the most shapes reach.
  std::optional<box> deep_point(member_span sample, std::size_t least) {
    struct candidate {
      box region;
      std::size_t depth;
    };
    const auto depth_of = [&](const box& region) {
      std::size_t misses = 0;
      for (std::size_t at = 0; at < sample.size() && misses + least <= sample.size(); ++at) {
        misses += reaches(sample[at], region) ? 0U : 1U;
      }
      return sample.size() - misses;
    };
    box all = no_bounds_in<D>;
    for (const std::uint32_t index : sample) all = hull(all, shapes_.bounds(index));
    buffer<candidate> open{{overlap(all, shapes_.window), sample.size()}};
    std::optional<box> best;
    for (std::size_t turn = 0; turn < 48 * D && !open.empty() && !is_empty(open[0].region);
         ++turn) {
      std::size_t deepest = 0;
      for (std::size_t at = 0; at < open.size(); ++at)
        deepest = open[at].depth >= open[deepest].depth ? at : deepest;
      const candidate next = std::exchange(open[deepest], open.back());
      open.pop_back();
      if (next.depth < least) break;
      const auto& [lo, hi] = next.region;
      const box point = point_box(for_axes<D>([&, &region = next.region](std::size_t axis) {
        return roundest(region.lo[axis], region.hi[axis]);
      }));
      if (const std::size_t depth = depth_of(point); depth >= least) {
        best = point;
        least = depth + 1;
      }
      std::size_t longest = 0;
      for (std::size_t axis = 1; axis < D; ++axis) {
        if (hi[axis] / 2 - lo[axis] / 2 > hi[longest] / 2 - lo[longest] / 2) longest = axis;
      }
      std::array halves{next.region, next.region};
      halves[0].hi[longest] = halves[1].lo[longest] =
          std::clamp(lo[longest] / 2 + hi[longest] / 2, lo[longest], hi[longest]);
      for (const box& half : halves) {
        if (const std::size_t depth = depth_of(half); depth >= least) open.push_back({half, depth});
      }
    }
    return best;
  }

  /// The number in a range that has the fewest binary digits. If shapes share just one point, its
  /// coordinates are often such numbers.
  static double roundest(double low, double high) {
    if (low <= 0 && high >= 0) return 0;
    const std::uint64_t inner = size_bits(low > 0 ? low : high) - 1;
    const std::uint64_t outer = size_bits(low > 0 ? high : low);
    return std::copysign(std::bit_cast<double>(outer & ~(std::bit_floor(inner ^ outer) - 1)), low);
  }

  counted_shapes<D> shapes_;
  std::uint64_t most_tests_;
  std::uint64_t tests_ = 0;
  std::uint64_t pairs_ = 0;
  buffer<join_part> parts_;
};

}  // namespace pairscope::detail
