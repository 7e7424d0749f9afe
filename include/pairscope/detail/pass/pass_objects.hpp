#pragma once

// How `one_pass` gets at the user's objects. It reads them all once, to check them and give them
// keys. Objects of a fixed size are not kept, and are read again when an exact test needs them, so
// that the keys are most of its memory.

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>

#include "pairscope/detail/objects/box_list.hpp"
#include "pairscope/detail/objects/input_sets.hpp"
#include "pairscope/detail/objects/key_space.hpp"
#include "pairscope/detail/objects/shape_list.hpp"
#include "pairscope/detail/pass/pass_scale.hpp"

namespace pairscope::detail {

template <object_list List>
struct pass_source {
  input_sets sets;
  /// Validates the objects in some slots, and appends them to a list.
  function_ref<void(List&, member_span)> append;
  /// Writes the `quick_bounds` of the objects from one slot up to another, or returns false.
  function_ref<bool(std::uint32_t, std::uint32_t, double*)> draw_quickly;
  bool is_quick_to_read;
};

template <class List>
concept aligned_list = requires(const List& list) { list.boxes; };

template <class List>
concept ball_list = requires(const List& list) { list.shapes.all()[0].center; };

/// The most that the keys of a list's objects can mean.
template <wide_coordinate T, std::size_t D, bool AreSegments>
key_meaning best_meaning(const box_list<T, D, AreSegments>& list) {
  return list.clearance() == 0 ? key_meaning::exact : key_meaning::ordered;
}

template <shape_set Shapes>
key_meaning best_meaning(const shape_list<Shapes>& /*list*/) {
  return ball_list<shape_list<Shapes>> ? key_meaning::round : key_meaning::bounding;
}

/// Adds the bounds of the objects from `first` up to `end` to a block. The ends of a box are
/// rounded once, to the nearest, which keeps their order. Returns false if some box had to be
/// widened instead.
template <wide_coordinate T, std::size_t D, bool AreSegments>
bool draw_bounds(const box_list<T, D, AreSegments>& list, std::size_t first, std::size_t end,
                 box_block<D>& block) {
  const double growth = list.clearance() / 2;
  const bool is_half = growth * 2 == list.clearance();
  bool in_order = true;
  for (; first < end; ++first) {
    const real_bounds<D> exact(list.boxes[first]);
    bounds_in<D> box = exact.rounded();
    if (list.clearance() != 0) {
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

template <shape_set Shapes>
bool draw_bounds(const shape_list<Shapes>& list, std::size_t first, std::size_t end,
                 box_block<Shapes::dimension>& block) {
  for (; first < end; ++first) block.push_back(list.bounds(first));
  return true;
}

/// The objects of one call. Its members need the standard mode.
template <object_list List, std::size_t D = List::dimension>
class pass_objects {
 public:
  /// Throws for the first object that is not valid.
  pass_objects(const pass_source<List>& source, const options& settings, const build_step& step)
      : keys(source.sets.objects()), source_(source), settings_(settings), all_(settings) {
    if (keeps_all()) {
      all_.reserve(keys.size());
      for (std::size_t first = 0; first < keys.size(); first += block_size) {
        append_run(all_, first);
        step.report(0.9 * static_cast<double>(first) / static_cast<double>(keys.size()));
      }
    }
    const std::exception_ptr failure =
        failure_of([&] { make_keys(keeps_all() ? step.part(0.9, 1) : step); });
    if (!failure) {
      if (meaning != key_meaning::exact && keys.size() > 8192 && are_coarse()) rank_all();
      return;
    }
    // The sample, or another thread, may have met a bad object that is not the first.
    for (std::size_t first = 0; first < keys.size() && !keeps_all(); first += block_size) {
      List some(settings);
      append_run(some, first);
    }
    std::rethrow_exception(failure);
  }

  /// One thread's access to the objects, as positions in a list.
  class cursor {
   public:
    explicit cursor(const pass_objects& objects) : objects_(objects), recent_(objects.settings_) {}

    /// Calls `walk(place)`, where `place` replaces a slot by its position in the list that is
    /// returned. Positions last until the next call.
    template <std::invocable<void (*)(std::uint32_t&)> Walk>
    const List& fetch(const Walk& walk) {
      if (objects_.keeps_all()) return objects_.all_;
      if (table_.empty() || slots_.size() > table_size / 4) {
        table_.assign(table_size, {~std::uint32_t{0}, 0});
        slots_.clear();
        recent_ = List(objects_.settings_);
        recent_.reserve(table_size / 2);
      }
      const std::size_t known = slots_.size();
      walk([&, table = table_.data()](std::uint32_t& slot) {
        held& entry = table[scattered(slot, table_size)];
        if (entry.slot != slot) {
          entry = {slot, static_cast<std::uint32_t>(slots_.size())};
          slots_.push_back(slot);
        }
        slot = entry.position;
      });
      objects_.append(recent_, member_span(slots_).subspan(known));
      return recent_;
    }

    /// Replaces slots by their positions in the list.
    const List& fetch_all(buffer<std::uint32_t>& slots) {
      return fetch([&](const auto& place) { std::ranges::for_each(slots, place); });
    }

    /// Ranks the ends of the objects, which tells them apart at every scale. Returns whether the
    /// ranks are exact keys.
    bool rank(member_span slots, buffer<key_box<D>>& ranks) {
      buffer<std::uint32_t> positions(slots.begin(), slots.end());
      const List& list = fetch_all(positions);
      const auto fit = [&]<wide_coordinate T>(T /*zero*/, const auto& box_at, double clearance) {
        buffer<aabb<T, D>> boxes(positions.size());
        for (std::size_t at = 0; at < boxes.size(); ++at) boxes[at] = box_at(positions[at]);
        key_space<T, D>().fit(boxes, clearance, ranks);
      };
      if constexpr (aligned_list<List>) {
        fit(
            decltype(list.boxes[0].lo[0] + 0){}, [&](std::size_t at) { return list.boxes[at]; },
            list.clearance());
        list.shrink_to_interiors(ranks);
      } else {
        fit(0.0, [&](std::size_t at) { return list.bounds(at); }, 0);
      }
      return aligned_list<List>;
    }

    [[nodiscard]] std::uint32_t slot_at(std::uint32_t position) const {
      return objects_.keeps_all() ? position : slots_[position];
    }

   private:
    static constexpr std::size_t table_size = 4096;

    struct held {
      std::uint32_t slot;
      std::uint32_t position;
    };

    const pass_objects& objects_;
    List recent_;
    buffer<std::uint32_t> slots_;  // of `recent_`
    buffer<held> table_;           // a hash table, in which a slot may displace another
  };

  buffer<key_box<D>> keys;
  key_meaning meaning = key_meaning::bounding;

 private:
  static constexpr std::size_t block_size = box_block<D>::capacity;

  [[nodiscard]] bool keeps_all() const {
    return !source_.is_quick_to_read ||
           (keys.size() <= 8192 && best_meaning(all_) == key_meaning::bounding);
  }

  void append(List& list, member_span slots) const {
    in_users_mode([&] { source_.append(list, slots); });
  }

  void append_run(List& list, std::size_t first) const {
    std::array<std::uint32_t, block_size> slots;
    std::iota(slots.begin(), slots.end(), static_cast<std::uint32_t>(first));
    append(list, {slots.data(), std::min(block_size, keys.size() - first)});
  }

  [[nodiscard]] pass_scale<D> fit_scale() const {
    buffer<std::uint32_t> sample(std::min<std::size_t>(keys.size(), 128));
    for (std::size_t draw = 0; draw < sample.size(); ++draw)
      sample[draw] = static_cast<std::uint32_t>(
          sample.size() < keys.size() ? scattered(draw, keys.size()) : draw);
    List some(settings_);
    if (!keeps_all()) append(some, sample);
    const List& list = keeps_all() ? all_ : some;
    box_block<D> block;
    for (std::size_t draw = 0; draw < sample.size(); ++draw) {
      const std::size_t at = keeps_all() ? sample[draw] : draw;
      if (!is_empty(list.bounds(at))) draw_bounds(list, at, at + 1, block);
    }
    return {block, best_meaning(list)};
  }

  key_meaning key_block(const pass_scale<D>& scale, std::size_t begin, std::size_t size,
                        bool may_be_quick) {
    box_block<D> block;
    const auto draw_quickly = [&] {
      return source_.draw_quickly(static_cast<std::uint32_t>(begin),
                                  static_cast<std::uint32_t>(begin + size), block.grow(size));
    };
    if (may_be_quick && in_users_mode(draw_quickly)) return scale.write(block, &keys[begin]);

    List some(settings_);
    if (!keeps_all()) {
      some.reserve(size);
      append_run(some, begin);
    }
    const List& list = keeps_all() ? all_ : some;
    const std::size_t first = keeps_all() ? begin : 0;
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
                              settings_.clearance / 2 * 2 == settings_.clearance;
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
      if (meaning != key_meaning::exact || all_.touching()) return;
      for (key_box<D>& box : keys) {
        for (std::size_t axis = 0; axis < D; ++axis) {
          box.lo[axis] *= 2;
          box.hi[axis] *= 2;
        }
      }
      all_.shrink_to_interiors(keys);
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
    meaning = cursor(*this).rank(slots, ranks) ? key_meaning::exact : key_meaning::bounding;
    for (std::size_t at = 0; at < slots.size(); ++at) keys[slots[at]] = ranks[at];
  }

  const pass_source<List>& source_;
  const options& settings_;
  List all_;  // empty unless it `keeps_all`
};

}  // namespace pairscope::detail
