#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include <pairscope/detail/trees/spatial_order.hpp>

#include "contestant.hpp"

// The strongest rival that we know for windows: every pair, in a packed 16-way tree of floats.

namespace bench {
namespace {

constexpr std::size_t width = 16;
using row = std::array<float, width>;

/// The lanes that are not above the limit, or if `Strict` below it.
template <bool Strict>
std::uint32_t lanes_under(const row& values, float limit) {
  std::uint32_t lanes = 0;
#if defined(__x86_64__)
#pragma GCC unroll 4
  for (std::size_t lane = 0; lane < width; lane += 4) {
    // NOLINTBEGIN(portability-simd-intrinsics)
    const __m128 four = _mm_load_ps(&values[lane]);
    const __m128 limits = _mm_set1_ps(limit);
    const int bits =
        _mm_movemask_ps(Strict ? _mm_cmplt_ps(four, limits) : _mm_cmple_ps(four, limits));
    // NOLINTEND(portability-simd-intrinsics)
    lanes |= static_cast<std::uint32_t>(bits) << lane;
  }
#else
  for (std::size_t lane = 0; lane < width; ++lane)
    lanes |= static_cast<std::uint32_t>(Strict ? values[lane] < limit : values[lane] <= limit)
             << lane;
#endif
  return lanes;
}

/// A box is its low ends and its negated high ends, each rounded to the nearest float. Rounding
/// keeps the order, so only ties need the doubles.
template <std::size_t D>
class packed_pair_tree final : public contestant {
 public:
  packed_pair_tree(const scene& objects, shape_test* shapes, const pair_list& all)
      : objects_(objects), shapes_(shapes) {
    const auto box_at = [&](std::size_t at) {
      const extent common = common_of(all[at]);
      pairscope::aabb<double, D> box{};
      std::copy_n(common.lo.begin(), D, box.lo.begin());
      std::copy_n(common.hi.begin(), D, box.hi.begin());
      return box;
    };
    std::vector<sides> boxes;
    for (const std::uint32_t at : pairscope::detail::spatial_order<D>(all.size(), width, box_at)) {
      pairs_.push_back(all[at]);
      boxes.push_back(sides_of(common_of(all[at])));
    }
    while (!boxes.empty() && (levels_.empty() || boxes.size() > 1)) boxes = add_level(boxes);
  }

  void pairs(const extent& window, pair_list& out) override {
    out.clear();
    if (levels_.empty()) return;
    window_ = window;
    within_ = sides_of(window);
    for (std::size_t axis = 0; axis < D; ++axis) {
      reach_[axis] = -within_[D + axis];
      reach_[D + axis] = -within_[axis];
    }
    search(levels_.size() - 1, 0, out);
  }

 private:
  using sides = std::array<float, 2 * D>;

  struct alignas(64) node {
    std::array<row, 2 * D> rows;
  };

  static sides sides_of(const extent& box) {
    sides own{};
    for (std::size_t axis = 0; axis < D; ++axis) {
      own[axis] = static_cast<float>(box.lo[axis]);
      own[D + axis] = -static_cast<float>(box.hi[axis]);
    }
    return own;
  }

  [[nodiscard]] extent common_of(pairscope::id_pair pair) const {
    return common_part(objects_.boxes[pair.first],
                       objects_.boxes[objects_.second_start + pair.second]);
  }

  /// Returns the box of each new node. Spare lanes hold NaN, and so pass no test.
  std::vector<sides> add_level(const std::vector<sides>& boxes) {
    std::vector<node>& level = levels_.emplace_back((boxes.size() + width - 1) / width);
    std::vector<sides> hulls(level.size());
    for (std::size_t at = 0; at < level.size() * width; ++at) {
      for (std::size_t side = 0; side < 2 * D; ++side) {
        const float value = at < boxes.size() ? boxes[at][side] : NAN;
        level[at / width].rows[side][at % width] = value;
        hulls[at / width][side] =
            at % width == 0 ? value : std::fmin(hulls[at / width][side], value);
      }
    }
    return hulls;
  }

  void search(std::size_t level, std::size_t index, pair_list& out) {
    const node& own = levels_[level][index];
    std::uint32_t possible = 0xffff;
    for (std::size_t side = 0; side < 2 * D; ++side)
      possible &= lanes_under<false>(own.rows[side], reach_[side]);
    if (possible == 0) return;
    std::uint32_t sure = possible;
    for (std::size_t side = 0; side < 2 * D; ++side) {
      sure &= level == 0 && shapes_ == nullptr ? lanes_under<true>(own.rows[side], reach_[side])
                                               : ~lanes_under<false>(own.rows[side], within_[side]);
    }
    const std::size_t span = std::size_t{1} << (4 * level);
    while (possible != 0) {
      const auto lane = static_cast<std::size_t>(std::countr_zero(possible));
      const std::size_t child = index * width + lane;
      const auto run = static_cast<std::size_t>(std::countr_one(sure >> lane));
      if (level == 0) {
        if (run > 0 || is_in_window(pairs_[child])) out.push_back(pairs_[child]);
      } else if (run > 0) {
        out.insert(out.end(), pairs_.data() + child * span,
                   pairs_.data() + std::min((child + run) * span, pairs_.size()));
        possible = possible >> (lane + run) << (lane + run);
        continue;
      } else {
        search(level - 1, child, out);
      }
      possible &= possible - 1;
    }
  }

  [[nodiscard]] bool is_in_window(pairscope::id_pair pair) const {
    const extent common = common_of(pair);
    if (!contains(window_, {common.hi, common.lo})) return false;
    return shapes_ == nullptr || contains(window_, common) ||
           shapes_->meet_in(pair.first, pair.second, common, window_);
  }

  const scene& objects_;
  shape_test* shapes_;
  pair_list pairs_;
  std::vector<std::vector<node>> levels_;  // the leaves first
  extent window_{};
  sides within_{};
  sides reach_{};
};

}  // namespace

peer packed_tree_of_pairs(std::size_t dimension, const scene& objects, shape_test* shapes,
                          const pair_list& all) {
  peer made{"packed tree of pairs", true, nullptr};
  if (dimension == 2) {
    made.index = std::make_shared<packed_pair_tree<2>>(objects, shapes, all);
  } else {
    made.index = std::make_shared<packed_pair_tree<3>>(objects, shapes, all);
  }
  return made;
}

}  // namespace bench
