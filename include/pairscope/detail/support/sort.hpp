#pragma once

// A stable, parallel distribution sort for numbers, whose entry point is `sorted_by`. It takes
// linear time on evenly spread values and O(n log n) on any. The file also has a branch-free binary
// search, `count_before`.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

#include "pairscope/detail/support/build_step.hpp"

namespace pairscope::detail {

template <class T>
concept number = std::is_arithmetic_v<T>;

/// `to - from` for finite numbers, rounded, and capped at the largest double. It never
/// decreases as `to` increases. Integers require `from <= to`.
template <number T>
double distance(T from, T to) {
  if constexpr (std::floating_point<T>) {
    return std::min(static_cast<double>(to) - static_cast<double>(from),
                    std::numeric_limits<double>::max());
  } else if constexpr (sizeof(T) < 8) {
    return static_cast<double>(static_cast<std::int64_t>(to) - static_cast<std::int64_t>(from));
  } else {
    return static_cast<double>(static_cast<std::uint64_t>(to) - static_cast<std::uint64_t>(from));
  }
}

/// Maps [least, greatest] to buckets of equal width. Rounding may move a border between buckets,
/// but a greater value never gets an earlier bucket.
template <number T>
class interpolation {
 public:
  interpolation(T least, T greatest, std::size_t buckets)
      : least_(least), last_(static_cast<double>(buckets - 1)) {
    if (least == greatest) return;
    scale_ = std::min(static_cast<double>(buckets) / distance(least, greatest),
                      std::numeric_limits<double>::max());
  }

  /// The bucket of a finite value.
  std::uint32_t operator()(T value) const {
    PAIRSCOPE_ASSERT(value >= least_);
    return static_cast<std::uint32_t>(std::min(distance(least_, value) * scale_, last_));
  }

  /// For any finite value: those out of range go to the first or the last bucket.
  [[nodiscard]] std::uint32_t of_any(T value) const { return (*this)(std::max(value, least_)); }

 private:
  T least_{};
  double scale_ = 0;
  double last_ = 0;
};

/// A value, and the index that it came from.
template <number T>
struct indexed {
  T value;
  std::uint32_t index;
};

struct position_run {
  std::size_t first;
  std::size_t size;
};

/// Sorts runs that fit the processor's cache, and reuses its scratch space from run to run.
template <number T>
class run_sorter {
 public:
  void sort(indexed<T>* run, std::size_t size, int splits_left = 4) {
    if (size > short_run) {
      T least = run[0].value;
      T greatest = least;
      for (std::size_t at = 0; at < size; ++at) {
        least = std::min(least, run[at].value);
        greatest = std::max(greatest, run[at].value);
      }
      if (least == greatest) return;
      if (splits_left == 0) return heap_sort(run, size);
      split(run, size, least, greatest, splits_left - 1);
    }
    insertion_sort(run, size);
  }

 private:
  static constexpr std::size_t short_run = 24;

  /// Distributes the run into buckets and sorts the crowded ones. Every item is then within
  /// `short_run` of its final position.
  void split(indexed<T>* run, std::size_t size, T least, T greatest, int splits_left) {
    const std::size_t buckets = std::min<std::size_t>(2 * size, 1 << 14);
    const interpolation<T> bucket_of(least, greatest, buckets);
    places_.assign(buckets, 0);
    copy_.resize(std::max(copy_.size(), size));
    for (std::size_t at = 0; at < size; ++at) {
      copy_[at] = run[at];
      ++places_[bucket_of(run[at].value)];
    }
    buffer<position_run> crowded;
    std::uint32_t place = 0;
    for (std::uint32_t& count : places_) {
      if (count > short_run) crowded.push_back({place, count});
      place += std::exchange(count, place);
    }
    for (std::size_t at = 0; at < size; ++at) {
      run[places_[bucket_of(copy_[at].value)]++] = copy_[at];
    }
    for (const position_run bucket : crowded) sort(run + bucket.first, bucket.size, splits_left);
  }

  PAIRSCOPE_COLD static void heap_sort(indexed<T>* run, std::size_t size) {
    const auto before = [](const indexed<T>& a, const indexed<T>& b) {
      return a.value < b.value || (a.value == b.value && a.index < b.index);
    };
    std::make_heap(run, run + size, before);
    std::sort_heap(run, run + size, before);
  }

  static void insertion_sort(indexed<T>* run, std::size_t size) {
    for (std::size_t next = 1; next < size; ++next) {
      if (!(run[next].value < run[next - 1].value)) continue;
      const indexed<T> item = run[next];
      std::size_t at = next;
      for (; at > 0 && item.value < run[at - 1].value; --at) run[at] = run[at - 1];
      run[at] = item;
    }
  }

  buffer<indexed<T>> copy_;
  buffer<std::uint32_t> places_;
};

/// `read(begin, end, out)` writes the values with those indexes to `out`. The callable's type is
/// erased so that the sort is compiled once for each `T`.
template <number T>
using value_reader = function_ref<void(std::size_t, std::size_t, T*)>;

/// The counters of a parallel counting sort, one for each task and bucket. They first hold how many
/// items the task has for the bucket, and after `from_counts` where its next item goes.
class bucket_places {
 public:
  bucket_places(std::size_t tasks, std::size_t buckets)
      : buckets_(buckets), stride_(buckets + 16), places_(tasks * stride_, 0) {}

  [[nodiscard]] std::uint32_t* of(std::size_t task) { return &places_[task * stride_]; }

  /// Turns the counts into positions. Returns where each bucket starts, and where the last one
  /// ends.
  buffer<std::uint32_t> from_counts() {
    buffer<std::uint32_t> starts(buckets_ + 1, 0);
    for (std::size_t bucket = 0; bucket < buckets_; ++bucket) {
      std::uint32_t place = starts[bucket];
      for (std::size_t at = bucket; at < places_.size(); at += stride_) {
        place += std::exchange(places_[at], place);
      }
      starts[bucket + 1] = place;
    }
    return starts;
  }

 private:
  std::size_t buckets_;
  std::size_t stride_;  // keeps two tasks off one cache line
  buffer<std::uint32_t> places_;
};

/// Distributes values into buckets that fit the processor's cache, and sorts each bucket, on the
/// step's threads.
template <number T>
class bucket_sorter {
 public:
  PAIRSCOPE_NOINLINE static buffer<indexed<T>> sort(std::size_t count, value_reader<T> read,
                                                    const build_step& step) {
    // Only distances between floating-point numbers can overflow, which might trap in the user's
    // mode.
    if constexpr (std::floating_point<T>) {
      if (standard_mode_scope::active == nullptr)
        return in_standard_mode([&] { return sort(count, read, step); });
    }
    buffer<indexed<T>> items(count);
    const bucket_sorter source(read);
    if (count <= (step.threads() > 1 ? 2 : 8) * cached_run) {
      source.for_each(0, count, [&](indexed<T> item) { items[item.index] = item; });
      run_sorter<T>().sort(items.data(), count);
      return items;
    }
    const buffer<std::uint32_t> starts = source.deal(items.data(), count, step.part(0, 0.5));
    const std::size_t buckets = starts.size() - 1;
    step.part(0.5, 1).for_each_run(buckets, std::min<std::size_t>(buckets / 8 + 1, 8),
                                   [&](std::size_t begin, std::size_t end) {
                                     run_sorter<T> sorter;
                                     for (std::size_t bucket = begin; bucket < end; ++bucket) {
                                       sorter.sort(items.data() + starts[bucket],
                                                   starts[bucket + 1] - starts[bucket]);
                                     }
                                   });
    return items;
  }

 private:
  static constexpr std::size_t cached_run = 1 << 11;

  explicit bucket_sorter(value_reader<T> read) : read_(read) {}

  template <callable<indexed<T>> Visitor>
  void for_each(std::size_t begin, std::size_t end, const Visitor& visit) const {
    std::array<T, 256> block;
    for (; begin < end; begin += block.size()) {
      const std::size_t size = std::min(block.size(), end - begin);
      read_(begin, begin + size, block.data());
      for (std::size_t at = 0; at < size; ++at)
        visit(indexed<T>{block[at], static_cast<std::uint32_t>(begin + at)});
    }
  }

  /// Writes the values to `items`, bucket by bucket. Returns where each bucket starts, and where
  /// the last one ends.
  buffer<std::uint32_t> deal(indexed<T>* items, std::size_t count, const build_step& step) const {
    const std::size_t buckets = std::min<std::size_t>(count / cached_run, 1024);
    const interpolation<T> bucket_of = fit_buckets(count, buckets);
    const std::size_t shares = step.threads();
    const std::size_t grain = (count + shares - 1) / shares;
    bucket_places places(shares, buckets);
    step.part(0, 0.3).for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
      std::uint32_t* const counts = places.of(begin / grain);
      for_each(begin, end, [&](indexed<T> item) { ++counts[bucket_of.of_any(item.value)]; });
    });

    buffer<std::uint32_t> starts = places.from_counts();
    step.part(0.3, 1).for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
      std::uint32_t* const next = places.of(begin / grain);
      for_each(begin, end,
               [&](indexed<T> item) { items[next[bucket_of.of_any(item.value)]++] = item; });
    });
    return starts;
  }

  /// Fits the buckets to a sample, which saves a pass over the values and usually misses a lone
  /// outlier.
  [[nodiscard]] interpolation<T> fit_buckets(std::size_t count, std::size_t buckets) const {
    T least = std::numeric_limits<T>::max();
    T greatest = std::numeric_limits<T>::lowest();
    for (std::size_t at = 0; at + 2 <= count; at += count / 256) {
      for_each(at, at + 2, [&](indexed<T> item) {
        least = std::min(least, item.value);
        greatest = std::max(greatest, item.value);
      });
    }
    return {least, greatest, buckets};
  }

  value_reader<T> read_;
};

/// The finite values `value_of(0)` to `value_of(count - 1)`, sorted by value and then by index.
template <callable<std::size_t> ValueOf,
          number T = decltype(std::declval<const ValueOf&>()(std::size_t{}))>
buffer<indexed<T>> sorted_by(std::size_t count, const ValueOf& value_of,
                             const build_step& step = {}) {
  const auto read = [&](std::size_t begin, std::size_t end, T* out) {
    for (; begin < end; ++begin) *out++ = value_of(begin);
  };
  return bucket_sorter<T>::sort(count, read, step);
}

/// How many of the first `size` items satisfy `before`, which must hold for a prefix.
template <class Items, callable<decltype(std::declval<const Items&>()[0])> Before>
std::size_t count_before(const Items& items, std::size_t size, const Before& before) {
  if (size == 0) return 0;
  std::size_t first = 0;
  for (; size > 1; size -= size / 2) first += before(items[first + size / 2 - 1]) ? size / 2 : 0;
  return first + (before(items[first]) ? 1 : 0);
}

/// The same for all items of a random-access range.
template <class Items, callable<const typename Items::value_type&> Before>
std::size_t count_before(const Items& items, const Before& before) {
  return count_before(items, items.size(), before);
}

}  // namespace pairscope::detail
