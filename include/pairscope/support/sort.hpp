#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "pairscope/support/build_step.hpp"
#include "pairscope/support/interpolation.hpp"
#include "pairscope/support/memory.hpp"

// A stable distribution sort: linear on evenly spread values, O(n log n) on any.

namespace pairscope::detail {

/// A value, and the index that it came from.
template <number T>
struct indexed {
  T value;
  std::uint32_t index;
};

/// Sorts runs that fit the cache, reusing its scratch space.
template <number T>
class run_sorter {
 public:
  void sort(std::span<indexed<T>> run, int splits_left = 4) {
    if (run.size() > short_run) {
      T least = run[0].value;
      T greatest = least;
      for (const indexed<T>& item : run) {
        least = std::min(least, item.value);
        greatest = std::max(greatest, item.value);
      }
      if (least == greatest) return;
      if (splits_left == 0) {
        std::sort(run.begin(), run.end(), [](const indexed<T>& a, const indexed<T>& b) {
          return a.value < b.value || (a.value == b.value && a.index < b.index);
        });
        return;
      }
      split(run, least, greatest, splits_left - 1);
    }
    insertion_sort(run);
  }

 private:
  static constexpr std::size_t short_run = 24;

  /// Leaves every item within `short_run` of its place.
  void split(std::span<indexed<T>> run, T least, T greatest, int splits_left) {
    const std::size_t buckets = std::min<std::size_t>(2 * run.size(), 1 << 14);
    const interpolation<T> bucket_of(least, greatest, buckets);
    places_.assign(buckets, 0);
    copy_.resize(std::max(copy_.size(), run.size()));
    for (std::size_t at = 0; at < run.size(); ++at) {
      copy_[at] = run[at];
      ++places_[bucket_of(run[at].value)];
    }
    buffer<std::span<indexed<T>>> crowded;
    std::uint32_t place = 0;
    for (std::uint32_t& count : places_) {
      if (count > short_run) crowded.push_back(run.subspan(place, count));
      place += std::exchange(count, place);
    }
    for (std::size_t at = 0; at < run.size(); ++at) {
      run[places_[bucket_of(copy_[at].value)]++] = copy_[at];
    }
    for (const auto bucket : crowded) sort(bucket, splits_left);
  }

  static void insertion_sort(std::span<indexed<T>> run) {
    for (std::size_t next = 1; next < run.size(); ++next) {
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

/// The least and the greatest of `value_of(0)` to `value_of(count - 1)`. Requires `count > 0`.
template <std::invocable<std::size_t> ValueOf>
auto value_range(std::size_t count, const ValueOf& value_of, const build_step& step) {
  using range = std::pair<decltype(value_of(0)), decltype(value_of(0))>;
  constexpr std::size_t grain = 1 << 16;
  buffer<range> parts((count + grain - 1) / grain);
  step.for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
    range part{value_of(begin), value_of(begin)};
    for (std::size_t index = begin; index < end; ++index) {
      const auto value = value_of(index);
      part = {std::min(part.first, value), std::max(part.second, value)};
    }
    parts[begin / grain] = part;
  });
  range all = parts[0];
  for (const range& part : parts) {
    all = {std::min(all.first, part.first), std::max(all.second, part.second)};
  }
  return all;
}

/// The finite values `value_of(0)` to `value_of(count - 1)`, sorted by value and then by index.
template <std::invocable<std::size_t> ValueOf,
          number T = std::invoke_result_t<const ValueOf&, std::size_t>>
buffer<indexed<T>> sorted_by(std::size_t count, const ValueOf& value_of,
                             const build_step& step = {}) {
  constexpr std::size_t cached_run = 1 << 11;
  buffer<indexed<T>> items(count);
  if (count <= 8 * cached_run) {
    for (std::uint32_t index = 0; index < count; ++index) items[index] = {value_of(index), index};
    run_sorter<T>().sort(items);
    return items;
  }

  const auto [least, greatest] = value_range(count, value_of, step.part(0, 0.1));
  const std::size_t buckets = std::min<std::size_t>(count / cached_run, 1024);
  const interpolation<T> bucket_of(least, greatest, buckets);
  const std::size_t shares = step.threads();
  const std::size_t grain = (count + shares - 1) / shares;
  buffer<std::uint32_t> places(shares * buckets, 0);
  step.part(0.1, 0.2).for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
    std::uint32_t* const counts = &places[begin / grain * buckets];
    for (std::size_t index = begin; index < end; ++index) ++counts[bucket_of(value_of(index))];
  });

  buffer<std::uint32_t> starts(buckets + 1, 0);
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    std::uint32_t place = starts[bucket];
    for (std::size_t share = 0; share < shares; ++share) {
      place += std::exchange(places[share * buckets + bucket], place);
    }
    starts[bucket + 1] = place;
  }
  step.part(0.2, 0.5).for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
    std::uint32_t* const next = &places[begin / grain * buckets];
    for (std::size_t index = begin; index < end; ++index) {
      const T value = value_of(index);
      items[next[bucket_of(value)]++] = {value, static_cast<std::uint32_t>(index)};
    }
  });

  step.part(0.5, 1).for_each_run(buckets, 8, [&](std::size_t begin, std::size_t end) {
    run_sorter<T> sorter;
    for (std::size_t bucket = begin; bucket < end; ++bucket) {
      sorter.sort({items.data() + starts[bucket], items.data() + starts[bucket + 1]});
    }
  });
  return items;
}

/// How many leading items of a random-access range satisfy `before`, which must hold for a prefix.
template <class Items, std::predicate<const typename Items::value_type&> Before>
std::size_t count_before(const Items& items, const Before& before) {
  if (items.empty()) return 0;
  std::size_t first = 0;
  for (std::size_t size = items.size(); size > 1; size -= size / 2) {
    first += before(items[first + size / 2 - 1]) ? size / 2 : 0;
  }
  return first + (before(items[first]) ? 1 : 0);
}

}  // namespace pairscope::detail
