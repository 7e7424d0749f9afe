#pragma once

// The first step of `one_pass`: it reads all the objects once, to check them and give them keys.

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/pass/object_cursor.hpp"
#include "pairscope/detail/pass/pass_scale.hpp"

namespace pairscope::detail {

/// Adds the bounds of the objects from `first` up to `end` to a block. The ends of a box are
/// rounded once, to the nearest, which keeps their order. Returns false if some box had to be
/// widened instead.
template <wide_coordinate T, std::size_t D, bool AreSegments>
bool draw_bounds(const box_list<T, D, AreSegments>& list, std::size_t first, std::size_t end,
                 box_block<D>& block) {
  const clearance_list& clearances = list.clearances;
  const double growth = clearances.common() / 2;
  const bool is_half = growth * 2 == clearances.common() && !clearances.vary();
  bool in_order = true;
  for (; first < end; ++first) {
    const real_bounds<D> exact(list.boxes[first]);
    bounds_in<D> box = exact.rounded();
    if (growth != 0 || !is_half) {
      for (std::size_t axis = 0; axis < D; ++axis) {
        box.lo[axis] -= growth;
        box.hi[axis] += growth;
      }
      if (!is_half || (std::integral<T> && !exact.in_doubles())) {
        box = list.bounds(first);
        in_order = false;
      }
    }
    block.push_back(box);
  }
  return in_order;
}

template <shape_array Shapes>
bool draw_bounds(const shape_list<Shapes>& list, std::size_t first, std::size_t end,
                 box_block<Shapes::dimension>& block) {
  for (; first < end; ++first) block.push_back(list.bounds(first));
  return true;
}

/// Its members need the standard mode.
template <object_list List, std::size_t D = List::dimension>
class pass_objects : public pass_input<List> {
  using input = pass_input<List>;

 public:
  using input::all;
  using input::keeps_all;

  /// Throws for the first object that is not valid.
  pass_objects(const pass_source<List>& from, const options& chosen, const build_step& step)
      : input(from, chosen), keys(from.sets.objects()) {
    if (keeps_all) this->read_all(step.part(0, 0.9));
    const std::exception_ptr failure =
        failure_of([&] { make_keys(keeps_all ? step.part(0.9, 1) : step); });
    if (!failure) {
      if (meaning != key_meaning::exact && keys.size() > input::few && are_coarse()) rank_all();
      return;
    }
    // The sample, or another thread, may have met a bad object that is not the first.
    for (std::size_t first = 0; first < keys.size() && !keeps_all; first += block_size) {
      List some = this->empty_list(0);
      this->append_block(some, 0, first);
    }
    std::rethrow_exception(failure);
  }

  buffer<key_box<D>> keys;
  key_meaning meaning = key_meaning::bounding;

 private:
  using input::block_size;
  static_assert(block_size == box_block<D>::capacity);

  [[nodiscard]] pass_scale<D> fit_scale() const {
    buffer<std::uint32_t> sample(std::min<std::size_t>(keys.size(), 128));
    for (std::size_t draw = 0; draw < sample.size(); ++draw)
      sample[draw] = static_cast<std::uint32_t>(
          sample.size() < keys.size() ? scattered(draw, keys.size()) : draw);
    List some = this->empty_list(0);
    if (!keeps_all) this->append(some, 0, sample);
    const List& list = keeps_all ? all : some;
    box_block<D> block;
    for (std::size_t draw = 0; draw < sample.size(); ++draw) {
      const std::size_t at = keeps_all ? sample[draw] : draw;
      if (!is_empty(list.bounds(at))) draw_bounds(list, at, at + 1, block);
    }
    return {block, this->best_meaning(), this->source.least_step};
  }

  key_meaning key_block(const pass_scale<D>& scale, std::size_t begin, std::size_t size,
                        bool may_be_quick) {
    box_block<D> block;
    const auto draw_quickly = [&] {
      return this->source.draw_quickly(static_cast<std::uint32_t>(begin),
                                       static_cast<std::uint32_t>(begin + size), block.grow(size));
    };
    if (may_be_quick && in_users_mode(draw_quickly)) return scale.write(block, &keys[begin]);

    List some = this->empty_list(keeps_all ? 0 : size);
    if (!keeps_all) this->append_block(some, 0, begin);
    const List& list = keeps_all ? all : some;
    const std::size_t first = keeps_all ? begin : 0;
    block.size = 0;
    const bool in_order = draw_bounds(list, first, first + size, block);
    const key_meaning own = scale.write(block, &keys[begin]);
    if constexpr (aligned_list<List>) {
      for (std::size_t at = 0; at < size; ++at) {
        if (list.is_void(first + at)) keys[begin + at] = no_keys<D>;
      }
    }
    return in_order ? own : key_meaning::bounding;
  }

  void make_keys(const build_step& step) {
    const pass_scale<D> scale = fit_scale();
    // The quick way computes while it runs the user's code.
    const bool may_be_quick = standard_mode_scope::users_mode().is_standard() &&
                              !all.clearances.vary() &&
                              all.clearances.common() / 2 * 2 == all.clearances.common();
    std::atomic<unsigned> meanings = 0;
    // Runs are long, so that two threads seldom fault on the same huge page.
    step.for_each_run(keys.size(), std::max(32 * block_size, keys.size() / 8 / step.threads()),
                      [&](std::size_t begin, std::size_t end) {
                        unsigned own = 0;
                        for (; begin < end; begin += block_size)
                          own |=
                              1U << static_cast<unsigned>(key_block(
                                  scale, begin, std::min(block_size, end - begin), may_be_quick));
                        meanings |= own;
                      });
    // The meanings are in order of how little they prove, and only the last can follow `round`.
    meaning = static_cast<key_meaning>(std::bit_width(meanings | 1U) - 1);
    if constexpr (aligned_list<List>) {
      if (meaning != key_meaning::exact || all.touching) return;
      for (key_box<D>& box : keys) {
        for (std::size_t axis = 0; axis < D; ++axis) {
          box.lo[axis] *= 2;
          box.hi[axis] *= 2;
        }
      }
      all.shrink_to_interiors(keys);
    }
  }

  /// Whether many objects of a sample start at the same keys, as they do in a scene of many scales.
  [[nodiscard]] bool are_coarse() const {
    constexpr std::size_t samples = 128;
    std::size_t repeats = 0;
    std::array<key_point<D>, samples> starts;
    for (std::size_t draw = 0; draw < samples; ++draw) {
      const key_box<D>& own = keys[scattered(draw, keys.size())];
      starts[draw] = own.lo;
      const key_point<D>* const known = starts.data() + draw;
      repeats +=
          own.lo[0] <= own.hi[0] && std::find(std::as_const(starts).data(), known, own.lo) != known
              ? 1U
              : 0U;
    }
    return repeats > samples / 8;
  }

  /// The join would rank such objects column by column, but its plan needs keys that tell them
  /// apart.
  PAIRSCOPE_COLD void rank_all() {
    buffer<std::uint32_t> slots = first_numbers(keys.size());
    slots.erase_if([&](std::uint32_t slot) { return keys[slot].lo[0] > keys[slot].hi[0]; });
    buffer<key_box<D>> ranks(slots.size());
    meaning =
        object_cursor<List>(*this).rank(slots, ranks) ? key_meaning::exact : key_meaning::bounding;
    for (std::size_t at = 0; at < slots.size(); ++at) keys[slots[at]] = ranks[at];
  }
};

}  // namespace pairscope::detail
