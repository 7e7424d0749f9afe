#pragma once

// The three scales that map one axis to exact keys, of which `key_space` chooses one for each axis.
// A scale's *marks*, which include every end of an object, get the keys 0, 2, 4 and so on. A number
// between two marks gets the odd key between theirs, and a number below all marks gets -1. So any
// number compares with an end exactly as their keys do.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

#include "pairscope/detail/exact/exact_number.hpp"
#include "pairscope/detail/simd/box_scaler.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

// Every scale has these members:
// - `key_of(number)` works in any arithmetic mode.
// - `position(mark)` is the mark's rounded position on the axis, divided by 4 so that differences
//   stay finite. In the standard mode it never falls as the mark rises.
// - `end_at(mark, outward)` is the low (-1) or high (1) end that was given that mark.

/// The ends of a list of boxes on one axis, and where their keys go. End 2i is box i's low end.
template <coordinate T, std::size_t D>
struct axis_ends {
  const aabb<T, D>* boxes;
  key_box<D>* keys;
  std::size_t box_count;
  std::size_t axis;

  [[nodiscard]] std::size_t size() const { return 2 * box_count; }

  T operator()(std::size_t end) const {
    return (end % 2 == 0 ? boxes[end / 2].lo : boxes[end / 2].hi)[axis];
  }

  void set_mark(std::size_t end, std::size_t mark) const {
    (end % 2 == 0 ? keys[end / 2].lo : keys[end / 2].hi)[axis] = static_cast<key>(2 * mark);
  }
};

/// The key of a number that has `marks` marks at or below it. `on_last` says that it equals the
/// last of them.
inline key key_after(std::size_t marks, bool on_last) {
  return static_cast<key>(2 * static_cast<std::int64_t>(marks) - (on_last ? 2 : 1));
}

/// A mark's `position`. Integers are measured from the least mark, so that a scene far from 0 is
/// measured as finely as any. This is not inlined, so that all callers round alike, with or without
/// a fused multiply-add.
template <wide_coordinate T>
PAIRSCOPE_NOINLINE double position_from([[maybe_unused]] T least, T value, double shift = 0) {
  if constexpr (std::floating_point<T>) return value / 4 + shift / 4;
  return distance(least, value) / 4 + shift / 4;
}

/// Marks every whole number in a short range. It needs no sort and no table.
template <coordinate T>
class lattice_scale {
 public:
  /// Succeeds if the ends are whole numbers that span less than 2^30.
  template <std::size_t D>
  bool fit(const axis_ends<T, D>& ends, const build_step& step) {
    if (ends.size() == 0) return true;
    // A box with an end that is not whole gets a range so wide that the fit fails.
    using range = std::array<whole, 2>;
    const auto range_of = [ends](std::size_t box) PAIRSCOPE_INLINE_LAMBDA {
      const T lo = ends(2 * box);
      const T hi = ends(2 * box + 1);
      return is_whole(lo) && is_whole(hi) ? range{static_cast<whole>(lo), static_cast<whole>(hi)}
                                          : range{0, std::numeric_limits<whole>::max()};
    };
    const auto joined = [](range a, range b) {
      return range{std::min(a[0], b[0]), std::max(a[1], b[1])};
    };
    const auto spans = [&](range all) {
      origin_ = all[0];
      last_ = offset(all[1]);
      return last_ <= (1U << 30) - 8;
    };
    // A sample rules most scenes out.
    range sample = range_of(0);
    for (std::size_t box = 0; box < ends.box_count; box += ends.box_count / 16 + 1) {
      sample = joined(sample, range_of(box));
    }
    if (!spans(sample) || !spans(step.reduce(ends.box_count, range_of, joined))) return false;
    step.for_each_item(ends.box_count, [ends, scale = *this](std::size_t box) {
      PAIRSCOPE_UNROLL
      for (std::size_t side = 0; side < 2; ++side) {
        const std::size_t end = 2 * box + side;
        ends.set_mark(end, static_cast<std::size_t>(scale.offset(static_cast<whole>(ends(end)))));
      }
    });
    return true;
  }

  [[nodiscard]] key key_of(const real& number) const {
    const floor_value<whole> floor = floor_to<whole>(number);
    if (!floor.exists || floor.value < origin_) return -1;
    const std::uint64_t mark = offset(floor.value);
    return key_after(static_cast<std::size_t>(std::min(mark, last_)) + 1,
                     floor.exact && mark <= last_);
  }

  [[nodiscard]] double position(std::size_t mark) const { return static_cast<double>(mark) / 4; }

  [[nodiscard]] T end_at(std::size_t mark, int /*outward*/) const {
    return static_cast<T>(origin_ + static_cast<whole>(mark));
  }

  /// The number whose key is 0, modulo 2^64.
  [[nodiscard]] std::uint64_t origin() const { return static_cast<std::uint64_t>(origin_); }

  void fields(field_visitor auto& visit) const { visit(origin_, last_); }

 private:
  using whole = std::conditional_t<std::floating_point<T>, std::int64_t, T>;

  /// Requires the standard mode.
  PAIRSCOPE_INLINE static bool is_whole([[maybe_unused]] T value) {
    if constexpr (std::floating_point<T>) {
      return value >= -0x1p63 && value < 0x1p63 &&
             static_cast<T>(static_cast<whole>(value)) == value;
    }
    return true;
  }

  [[nodiscard]] std::uint64_t offset(whole value) const {
    return static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(origin_);
  }

  whole origin_ = 0;
  std::uint64_t last_ = 0;
};

/// Marks each distinct end, which gives rank space. A table of buckets makes a look-up O(1) if the
/// ends are evenly spread. Otherwise it is O(log n).
template <coordinate T>
class ranked_scale {
 public:
  template <std::size_t D>
  PAIRSCOPE_NOINLINE void fit(const axis_ends<T, D>& ends, const build_step& step) {
    PAIRSCOPE_ASSERT(ends.size() > 0);
    const auto sorted = sorted_by(ends.size(), ends, step.part(0, 0.7));
    const auto is_new = [&](std::size_t at) {
      return at == 0 || sorted[at].value != sorted[at - 1].value;
    };
    constexpr std::size_t grain = 1 << 12;
    buffer<std::size_t> marks_before(sorted.size() / grain + 2, 0);
    const auto count_marks = [&](std::size_t begin, std::size_t end) {
      std::size_t marks = 0;
      for (std::size_t at = begin; at < end; ++at) marks += is_new(at) ? 1U : 0U;
      marks_before[begin / grain + 1] = marks;
    };
    step.part(0.7, 0.75).for_each_run(sorted.size(), grain, count_marks);
    for (std::size_t at = 1; at < marks_before.size(); ++at)
      marks_before[at] += marks_before[at - 1];

    marks_.resize(marks_before.back());
    step.part(0.75, 1).for_each_run(sorted.size(), grain, [&](std::size_t begin, std::size_t end) {
      std::size_t marks = marks_before[begin / grain];
      for (std::size_t at = begin; at < end; ++at) {
        if (is_new(at)) marks_[marks++] = ordinal(sorted[at].value);
        ends.set_mark(sorted[at].index, marks - 1);
      }
    });
    fill_guide(step.unmeasured());
  }

  [[nodiscard]] key key_of(const real& number) const {
    const floor_value<T> floor = floor_to<T>(number);
    const mark_type place = ordinal(floor.value);
    if (!floor.exists || place < marks_.front()) return -1;
    if (place > marks_.back()) return key_after(marks_.size(), false);
    const std::size_t marks = marks_up_to(place, bucket_of(floor.value));
    return key_after(marks, floor.exact && marks_[marks - 1] == place);
  }

  [[nodiscard]] double position(std::size_t mark) const {
    return position_from(value_of(marks_.front()), value_of(marks_[mark]));
  }

  [[nodiscard]] T end_at(std::size_t mark, int /*outward*/) const { return value_of(marks_[mark]); }

  void fields(field_visitor auto& visit) const { visit(marks_, guide_, steps_, buckets_per_step_); }

 private:
  using mark_type = ordinal_type<T>;
  static constexpr std::size_t marks_per_bucket = 3;

  static T value_of(mark_type mark) { return from_ordinal<T>(mark); }

  [[nodiscard]] PAIRSCOPE_INLINE std::size_t bucket_of(T value) const {
    const auto step = static_cast<std::uint64_t>(steps_(0, split(value).nearest));
    return static_cast<std::size_t>(step * buckets_per_step_ >> 32);
  }

  void fill_guide(const build_step& step) {
    guide_.resize(marks_.size() / marks_per_bucket + 2);
    guide_[0] = 0;
    const double greatest = split(value_of(marks_.back())).nearest;
    steps_.fit(0, split(value_of(marks_.front())).nearest, greatest);
    buckets_per_step_ = (std::uint64_t{guide_.size() - 1} << 32) /
                        (static_cast<std::uint64_t>(steps_(0, greatest)) + 1);
    step.for_each_run(guide_.size() - 1, 1 << 11, [&](std::size_t begin, std::size_t end) {
      const auto marks_before = [&](std::size_t bucket) {
        return static_cast<std::uint32_t>(count_before(
            marks_, [&](mark_type mark) { return bucket_of(value_of(mark)) < bucket; }));
      };
      // Each mark notes that its bucket ends after it, and an empty bucket ends where it starts.
      std::uint32_t* const ends = &guide_[1];
      std::uint32_t reached = marks_before(begin);
      std::fill(ends + begin, ends + end, 0);
      for (std::uint32_t mark = reached, last = marks_before(end); mark < last; ++mark) {
        ends[bucket_of(value_of(marks_[mark]))] = mark + 1;
      }
      for (std::size_t bucket = begin; bucket < end; ++bucket) {
        ends[bucket] = reached = std::max(reached, ends[bucket]);
      }
    });
  }

  /// Counts the marks at or below a value that lies between the first mark and the last. Nearly all
  /// buckets are short enough to search with no branch.
  [[nodiscard]] std::size_t marks_up_to(mark_type value, std::size_t bucket) const {
    constexpr std::size_t scanned = 8;
    const std::size_t begin = guide_[bucket];
    const std::size_t size = guide_[bucket + 1] - begin;
    if (size > scanned || begin + scanned > marks_.size()) {
      return begin + count_before(marks_.data() + begin, size,
                                  [&](mark_type mark) { return mark <= value; });
    }
    std::size_t marks = begin;
    PAIRSCOPE_UNROLL
    for (std::size_t half = scanned / 2; half > 0; half /= 2) {
      marks += half * static_cast<std::size_t>(marks_[marks + half - 1] <= value);
    }
    return marks + static_cast<std::size_t>(marks_[marks] <= value);
  }

  buffer<mark_type> marks_;
  buffer<std::uint32_t> guide_;  // the first mark of each bucket
  box_scaler<1> steps_;
  std::uint64_t buckets_per_step_ = 0;  // in units of 2^-32
};

/// Rank space for ends moved outward by half a clearance. The moved ends are never computed, only
/// compared, so nothing rounds or overflows.
template <coordinate T>
class grown_scale {
 public:
  template <std::size_t D>
  PAIRSCOPE_NOINLINE void fit(const axis_ends<T, D>& ends, double clearance,
                              const build_step& step) {
    clearance_ = clearance;
    const std::size_t count = ends.box_count;
    const auto lows = sorted_by(count, [&](std::size_t box) { return ends(2 * box); }, step);
    const auto highs = sorted_by(count, [&](std::size_t box) { return ends(2 * box + 1); }, step);
    for (std::size_t low = 0, high = 0; high < count;) {
      const bool is_high =
          low == count || compare({lows[low].value, -1}, {highs[high].value, 1}) > 0;
      const indexed<T> end = is_high ? highs[high++] : lows[low++];
      const grown_end next{end.value, is_high ? 1 : -1};
      if (marks_.empty() || compare(marks_.back(), next) != 0) marks_.push_back(next);
      ends.set_mark(2 * std::size_t{end.index} + (is_high ? 1 : 0), marks_.size() - 1);
    }
    marks_.shrink_to_fit();
    mend_positions();
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE key key_of(const real& number) const {
    if (!is_finite(number.nearest)) {
      return key_after(number.nearest > 0 ? marks_.size() : 0, false);
    }
    const auto side_of = [&](const grown_end& mark) {
      return compare_shifted(real(mark.value), number, clearance_, mark.outward);
    };
    // A comparison starts with an estimate, which rounds and may underflow.
    return in_standard_mode([&] {
      const std::size_t marks =
          count_before(marks_, [&](const grown_end& mark) { return side_of(mark) <= 0; });
      return key_after(marks, marks > 0 && side_of(marks_[marks - 1]) == 0);
    });
  }

  [[nodiscard]] double position(std::size_t mark) const {
    if (!mended_.empty()) return mended_[mark];
    return position_from(marks_[0].value, marks_[mark].value,
                         marks_[mark].outward * clearance_ / 2);
  }

  /// A low and a high end that share a mark are exactly a clearance apart.
  [[nodiscard]] T end_at(std::size_t mark, int outward) const {
    const grown_end& own = marks_[mark];
    if (own.outward == outward) return own.value;
    using sum = std::conditional_t<std::floating_point<T>, T, std::uint64_t>;
    const auto start = static_cast<sum>(own.value);
    const auto gap = static_cast<sum>(clearance_);
    return static_cast<T>(outward < 0 ? start + gap : start - gap);
  }

  void fields(field_visitor auto& visit) const { visit(marks_, mended_, clearance_); }

 private:
  struct grown_end {
    T value;
    int outward;  // -1 for a low end, 1 for a high one

    void fields(field_visitor auto& visit) const { visit(value, outward); }
  };

  [[nodiscard]] int compare(const grown_end& a, const grown_end& b) const {
    if (a.outward != b.outward)
      return compare_shifted(real(a.value), real(b.value), clearance_, 2 * a.outward);
    return static_cast<int>(a.value > b.value) - static_cast<int>(a.value < b.value);
  }

  /// A position that is rounded twice, as with a subnormal number or a long integer, may exceed the
  /// next position. If any does, this stores a table of positions that never fall.
  PAIRSCOPE_NOINLINE void mend_positions() {
    std::size_t mark = 1;
    while (mark < marks_.size() && position(mark - 1) <= position(mark)) ++mark;
    if (mark >= marks_.size()) return;
    buffer<double> rising(marks_.size(), position(0));
    for (mark = 1; mark < rising.size(); ++mark) {
      rising[mark] = std::max(rising[mark - 1], position(mark));
    }
    mended_ = std::move(rising);
  }

  buffer<grown_end> marks_;
  buffer<double> mended_;
  double clearance_ = 0;
};

}  // namespace pairscope::detail
