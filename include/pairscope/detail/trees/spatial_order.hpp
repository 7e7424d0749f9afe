#pragma once

// Sorts boxes along the Hilbert curve, so that each run of them has small bounds. This gives
// objects their ranks, and packed trees their leaves. The order affects speed alone.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/detail/support/build_step.hpp"
#include "pairscope/detail/support/groups.hpp"
#include "pairscope/detail/support/sort.hpp"
#include "pairscope/detail/trees/spatial_coder.hpp"

namespace pairscope::detail {

template <class Item>
concept plain_item = std::is_trivially_copyable_v<Item>;

/// Items in several arrays, to be read as one.
template <plain_item Item>
class item_runs {
 public:
  item_runs() = default;
  explicit item_runs(std::span<const Item> run) { add(run); }

  void add(std::span<const Item> run) {
    runs_.push_back(run.data());
    starts_.push_back(size() + run.size());
  }

  [[nodiscard]] std::size_t size() const { return starts_.back(); }

  /// The items from `begin` up to `end`, or up to the end of the array that `begin` is in.
  [[nodiscard]] std::span<const Item> from(std::size_t begin, std::size_t end) const {
    const std::size_t run = count_before(starts_, [&](std::size_t at) { return at <= begin; }) - 1;
    return {runs_[run] + (begin - starts_[run]), std::min(end, starts_[run + 1]) - begin};
  }

 private:
  buffer<const Item*> runs_;
  buffer<std::size_t> starts_{0};
};

/// Sorts items by the codes of their boxes. It is a most-significant-digit radix sort, which leaves
/// runs shorter than a leaf unsorted. Each long run of one code is then sorted again, on a grid of
/// its own.
template <coordinate Number, std::size_t D, plain_item Item>
class spatial_sorter {
 public:
  /// Writes the boxes of some items to the first lanes of a sketch. It is a `function_ref`, so that
  /// the sort is not compiled again for each source of boxes.
  using sketcher = function_ref<void(std::span<const Item>, sketch<Number, D>&)>;

  spatial_sorter(sketcher draw, std::size_t leaf_size) : draw_(draw), leaf_size_(leaf_size) {}

  /// Takes O(n) for each of at most six rounds.
  PAIRSCOPE_NOINLINE void sort(const item_runs<Item>& items, Item* out, const build_step& step,
                               int rounds_left = 5) const {
    PAIRSCOPE_ASSERT(standard_mode_scope::active != nullptr);
    const std::size_t count = items.size();
    if (count == 0) return;
    buffer<std::uint32_t> codes(count);
    const buffer<std::uint32_t> starts = deal(items, {out, codes.data()}, step.part(0, 0.7));
    const std::size_t buckets = starts.size() - 1;
    const std::size_t grain = buckets / 32 + 1;
    buffer<buffer<member_span>> crowds(blocks_for(buckets, grain));
    step.part(0.7, 1).for_each_run(buckets, grain, [&](std::size_t begin, std::size_t end) {
      workspace spare;
      for (std::size_t at = begin; at < end; ++at) {
        split({out + starts[at], codes.data() + starts[at]}, starts[at + 1] - starts[at], spare);
      }
      crowds[begin / grain] = std::move(spare.crowds);
    });

    for (const auto& some : crowds) {
      for (const member_span crowd : some) {
        if (rounds_left == 0 || crowd.size() == count) return;
        Item* const first = out + (crowd.data() - codes.data());
        const buffer<Item> copy(first, first + crowd.size());
        sort(item_runs<Item>({copy.data(), copy.size()}), first, step.part(1, 1), rounds_left - 1);
      }
    }
  }

  /// Returns the sorted items. It works in any arithmetic mode.
  [[nodiscard]] PAIRSCOPE_NOINLINE buffer<Item> sorted(std::span<const Item> items,
                                                       const build_step& step) const {
    buffer<Item> order(items.size());
    in_standard_mode([&] { sort(item_runs<Item>(items), order.data(), step); });
    return order;
  }

 private:
  using coder = spatial_coder<Number, D>;

  struct coded_items {
    Item* items;
    std::uint32_t* codes;
  };

  struct workspace {
    buffer<Item> items;
    buffer<std::uint32_t> codes;
    buffer<member_span> crowds;  // long runs of one code
  };

  static constexpr std::size_t most_bits = 11;

  static std::size_t bits_for(std::size_t buckets) {
    return std::min(static_cast<std::size_t>(std::bit_width(buckets)), most_bits);
  }

  [[nodiscard]] coder fit(const item_runs<Item>& items) const {
    const std::size_t count = items.size();
    const std::size_t samples = std::clamp<std::size_t>(count / 8, 8, coder::most_samples);
    typename coder::sample boxes;
    for (std::size_t first = 0; first < samples; first += sketch_size) {
      std::array<Item, sketch_size> some;
      const std::size_t size = std::min(sketch_size, samples - first);
      for (std::size_t at = 0; at < size; ++at) {
        some[at] = items.from(scattered(first + at, count), count)[0];
      }
      draw_({some.data(), size}, boxes[first / sketch_size]);
    }
    return {boxes, samples, count, leaf_size_};
  }

  /// Distributes the items to buckets that fit the processor's cache, on the step's threads.
  /// Returns where each bucket starts, and where the last one ends.
  [[nodiscard]] buffer<std::uint32_t> deal(const item_runs<Item>& items, coded_items out,
                                           const build_step& step) const {
    const std::size_t count = items.size();
    const coder code_of = fit(items);
    constexpr std::uint32_t cells = hilbert_curve<D>::cells;
    const std::size_t shift = std::size_t{std::countr_zero(cells)} - bits_for(count >> 12);
    const std::size_t buckets = (cells >> shift) + 1;
    const std::size_t grain = std::max<std::size_t>(count / 16 / step.threads(), 1 << 12);
    bucket_places places(blocks_for(count, grain), buckets);
    buffer<std::uint32_t> codes(count);

    step.part(0, 0.6).for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
      std::uint32_t* const counts = places.of(begin / grain);
      sketch<Number, D> boxes{};
      while (begin < end) {
        for (auto run = items.from(begin, end); !run.empty();) {
          const std::size_t size = std::min(sketch_size, run.size());
          draw_(run.first(size), boxes);
          code_of(boxes, size, &codes[begin]);
          for (const std::uint32_t code : member_span(&codes[begin], size)) ++counts[code >> shift];
          run = run.subspan(size);
          begin += size;
        }
      }
    });
    buffer<std::uint32_t> starts = places.from_counts();
    step.part(0.6, 1).for_each_run(count, grain, [&](std::size_t begin, std::size_t end) {
      std::uint32_t* const next = places.of(begin / grain);
      while (begin < end) {
        const std::span<const Item> run = items.from(begin, end);
        scatter(run, &codes[begin], 0, shift, next, out);
        begin += run.size();
      }
    });
    return starts;
  }

  static void scatter(std::span<const Item> items, const std::uint32_t* codes, std::uint32_t least,
                      std::size_t shift, std::uint32_t* next, coded_items out) {
    for (const Item item : items) {
      const std::uint32_t code = *codes++;
      const std::uint32_t place = next[(code - least) >> shift]++;
      out.items[place] = item;
      out.codes[place] = code;
    }
  }

  /// Sorts one bucket. Each level of the recursion takes at least three bits off the range of the
  /// codes.
  void split(coded_items run, std::size_t count, workspace& spare) const {
    const std::size_t short_run = leaf_size_ * 3 / 4;
    if (count <= short_run) return;
    const auto [least, greatest] = range_of(run.codes, count);
    if (least == greatest) {
      if (count > leaf_size_) spare.crowds.push_back({run.codes, count});
      return;
    }
    const auto width = static_cast<std::size_t>(std::bit_width(greatest - least));
    const std::size_t shift = width - std::min(width, bits_for(8 * count / leaf_size_));

    std::array<std::uint32_t, std::size_t{1} << most_bits> room;
    const std::span<std::uint32_t> next(room.data(),
                                        ((greatest - least) >> shift) + std::size_t{1});
    std::fill_n(room.data(), next.size(), 0U);
    for (const std::uint32_t code : member_span(run.codes, count)) ++next[(code - least) >> shift];
    std::uint32_t place = 0;
    std::uint32_t longest = 0;
    for (std::uint32_t& each : next) {
      longest = std::max(longest, each);
      place += std::exchange(each, place);
    }
    spare.items.resize(count);
    std::copy_n(run.items, count, spare.items.data());
    if (longest <= short_run) {  // no further split will read the codes
      for (const Item item : spare.items) run.items[next[(*run.codes++ - least) >> shift]++] = item;
      return;
    }
    spare.codes.resize(count);
    std::copy_n(run.codes, count, spare.codes.data());
    scatter(spare.items, spare.codes.data(), least, shift, next.data(), run);
    std::uint32_t begin = 0;
    for (const std::uint32_t end : next) {
      if (end - begin > short_run)
        split({run.items + begin, run.codes + begin}, end - begin, spare);
      begin = end;
    }
  }

  /// The least and the greatest code. The first loop covers whole vectors, so that -O2 vectorises
  /// it.
  static std::array<std::uint32_t, 2> range_of(const std::uint32_t* codes, std::size_t count) {
    std::array range{codes[0], codes[0]};
    with_wide_vectors([&]() PAIRSCOPE_INLINE_LAMBDA {
      std::uint32_t least = codes[0];
      std::uint32_t greatest = least;
      const auto widen = [&](std::uint32_t code) PAIRSCOPE_INLINE_LAMBDA {
        least = code < least ? code : least;
        greatest = code > greatest ? code : greatest;
      };
      for (std::size_t at = 0; at < count / 8 * 8; ++at) widen(codes[at]);
      for (std::size_t at = count / 8 * 8; at < count; ++at) widen(codes[at]);
      range = {least, greatest};
    });
    return range;
  }

  sketcher draw_;
  std::size_t leaf_size_;
};

/// The type of a corner of the boxes that a function gives.
template <class BoxOf, plain_item Item>
using corner_from = decltype(std::declval<const BoxOf&>()(std::declval<Item>()).lo);

template <class BoxOf, std::size_t D, class Item = std::uint32_t>
concept box_source = std::tuple_size_v<corner_from<BoxOf, Item>> == D;

/// Writes the boxes of some items to the first lanes.
template <coordinate Number, std::size_t D, plain_item Item, box_source<D, Item> BoxOf>
PAIRSCOPE_INLINE void draw_boxes(std::span<const Item> items, const BoxOf box_of,
                                 sketch<Number, D>& boxes) {
  for (std::size_t lane = 0; lane < items.size(); ++lane) {
    const auto box = box_of(items[lane]);
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      boxes.lo[axis][lane] = static_cast<Number>(box.lo[axis]);
      boxes.hi[axis][lane] = static_cast<Number>(box.hi[axis]);
    }
  }
}

/// A `spatial_sorter::sketcher` that takes each item's box from a function.
template <std::size_t D, plain_item Item, box_source<D, Item> BoxOf>
struct sketcher_of {
  using number_type = sketch_number<typename corner_from<BoxOf, Item>::value_type>;
  using sorter = spatial_sorter<number_type, D, Item>;

  void operator()(std::span<const Item> items, sketch<number_type, D>& boxes) const {
    draw_boxes(items, box_of, boxes);
  }

  const BoxOf& box_of;
};

/// Writes the items to `out`, in an order for leaves of `leaf_size`. Requires the standard mode.
template <std::size_t D, plain_item Item, box_source<D, Item> BoxOf>
void sort_spatially(const item_runs<Item>& items, Item* out, std::size_t leaf_size,
                    const BoxOf& box_of, const build_step& step) {
  using sketcher = sketcher_of<D, Item, BoxOf>;
  typename sketcher::sorter(sketcher{box_of}, leaf_size).sort(items, out, step);
}

/// Returns `indexes` in the spatial order of their boxes, for leaves of `leaf_size`.
template <std::size_t D, box_source<D> BoxAt>
buffer<std::uint32_t> spatial_order(member_span indexes, std::size_t leaf_size, const BoxAt& box_at,
                                    const build_step& step = {}) {
  using sketcher = sketcher_of<D, std::uint32_t, BoxAt>;
  return typename sketcher::sorter(sketcher{box_at}, leaf_size).sorted(indexes, step);
}

/// Returns the indexes 0 to `count - 1` in the spatial order of their boxes.
template <std::size_t D, box_source<D> BoxAt>
buffer<std::uint32_t> spatial_order(std::size_t count, std::size_t leaf_size, const BoxAt& box_at,
                                    const build_step& step = {}) {
  return spatial_order<D>(first_numbers(count), leaf_size, box_at, step);
}

}  // namespace pairscope::detail
