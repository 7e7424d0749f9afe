#pragma once

// The `object_list` of `shape_index`. A `shape_set` holds one kind of shape and tests two at a
// time; this runs those tests in batches, and for disks and balls side by side.

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/objects/disk_set.hpp"
#include "pairscope/detail/objects/object_list.hpp"
#include "pairscope/detail/simd/dispatch.hpp"

namespace pairscope::detail {

/// Eight pairs of disks side by side, for two rounds of `window_trial`. A positive `meeting` proves
/// that a pair is in the window, and a positive `missing` that it is not.
template <std::size_t D>
struct disk_lanes {
  static constexpr std::size_t size = 8;
  using row = std::array<double, size>;

  PAIRSCOPE_INLINE void set(std::size_t lane, std::size_t which,
                            const stored_disk<double, D>& disk) {
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) disks[which][axis][lane] = disk.center[axis];
    disks[which][D][lane] = disk.radius;
  }

  [[nodiscard]] PAIRSCOPE_INLINE stored_disk<double, D> get(std::size_t lane,
                                                            std::size_t which) const {
    return {for_axes<D>([&](std::size_t axis)
                            PAIRSCOPE_INLINE_LAMBDA { return disks[which][axis][lane]; }),
            disks[which][D][lane]};
  }

  /// There is no kernel for this: the compiler vectorises it for each instruction set.
  void try_all() {
    with_kernels([this](auto /*kernels*/) PAIRSCOPE_INLINE_LAMBDA {
      for (std::size_t lane = 0; lane < size; ++lane) {
        window_trial<D> trial(get(lane, 0), get(lane, 1), clearances[lane], window);
        trial.next_round(zero, one);
        const window_trial first = trial;
        trial.next_round(zero, one);
        meeting[lane] = first.meeting > trial.meeting ? first.meeting : trial.meeting;
        missing[lane] = first.missing > trial.missing ? first.missing : trial.missing;
      }
    });
  }

  bounds_in<D> window;
  double zero = 0;
  double one = 1;
  // A row that straddles two cache lines is slow to reread.
  alignas(64) std::array<std::array<row, D + 1>, 2> disks;
  row clearances;
  row meeting;
  row missing;
};

template <shape_array Shapes>
struct shape_list {
  static constexpr std::size_t dimension = Shapes::dimension;
  static constexpr const char* why_fixed = Shapes::why_fixed;

  shape_list() = default;
  explicit shape_list(const options& settings)
      : shapes(settings), clearances(settings.clearance), touching(settings.touching) {}

  void reserve(std::size_t count) { shapes.reserve(count); }
  void put(std::size_t slot, const shape_list& from, std::size_t at) {
    clearances.set(slot, from.clearances.own(at));
    shapes.put(slot, from.shapes, at);
  }
  void release([[maybe_unused]] std::size_t slot) noexcept {
    if constexpr (requires { shapes.release(slot); }) shapes.release(slot);
  }
  [[nodiscard]] bool is_wasteful() const {
    if constexpr (requires { shapes.is_wasteful(); }) return shapes.is_wasteful();
    return false;
  }
  void compact() {
    if constexpr (requires { shapes.compact(); }) shapes.compact();
  }

  [[nodiscard]] PAIRSCOPE_INLINE decltype(auto) operator[](std::size_t slot) const {
    if constexpr (requires { shapes.item_at(slot); }) {
      return shapes.item_at(slot);
    } else {
      return shapes[slot];
    }
  }

  [[nodiscard]] bounds_in<dimension> bounds(std::size_t slot, double clearance) const {
    return grown_bounds((*this)[slot], clearance);
  }
  [[nodiscard]] bounds_in<dimension> bounds(std::size_t slot) const {
    return bounds(slot, clearances.covering(clearances.of(slot)));
  }

  /// Whether a shape at the least clearance, or without `touching` its interior, meets a box.
  [[nodiscard]] bool reaches(std::size_t slot, const bounds_in<dimension>& box) const {
    const bounds_in<dimension> part = overlap(box, bounds(slot, clearances.least()));
    return !is_empty(part) && shapes_meet_in((*this)[slot], (*this)[slot], clearances.least(),
                                             real_bounds<dimension>(part), touching);
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool meet(id_pair slots) const {
    return shapes_meet((*this)[slots.first], (*this)[slots.second], clearances.between(slots),
                       touching);
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE std::size_t keep_meeting(std::span<id_pair> pairs) const {
    for (const id_pair pair : pairs) shapes.prefetch(pair.second);
    return keep_passing(pairs, [&](id_pair pair) { return meet(pair); });
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE std::size_t keep_in(const real_bounds<dimension>& window,
                                                       std::span<id_pair> pairs,
                                                       std::uint32_t second_start = 0) const {
    if (!window.has_finite_point()) return 0;
    return keep_in_by(window, pairs, [=](id_pair pair) {
      return id_pair{pair.first, pair.second + second_start};
    });
  }

  /// `keep_in` for a window with a finite point, and pairs whose slots are `slots_of(pair)`.
  template <std::invocable<id_pair> SlotsOf>
  [[nodiscard]] std::size_t keep_in_by(const real_bounds<dimension>& window,
                                       std::span<id_pair> pairs, const SlotsOf& slots_of) const;

  /// The overlap of two shapes may be anywhere in the overlap of their bounds, so only bounds that
  /// lie inside the window prove that a pair is in it.
  [[nodiscard]] static rough_window<dimension> rough(const real_bounds<dimension>& window) {
    return {window.outer(), window.inner(), false};
  }

  void fields(field_visitor auto& visit) const { visit(shapes, clearances, touching); }

  Shapes shapes;
  clearance_list clearances;
  bool touching = true;
};

template <shape_array Shapes>
template <std::invocable<id_pair> SlotsOf>
std::size_t shape_list<Shapes>::keep_in_by(const real_bounds<dimension>& window,
                                           std::span<id_pair> pairs,
                                           const SlotsOf& slots_of) const {
  const auto is_in = [&](id_pair pair) {
    const id_pair slots = slots_of(pair);
    return shapes_meet_in((*this)[slots.first], (*this)[slots.second], clearances.between(slots),
                          window, touching);
  };
  for (const id_pair pair : pairs) {
    const id_pair slots = slots_of(pair);
    shapes.prefetch(slots.first);
    shapes.prefetch(slots.second);
  }
  if constexpr (std::same_as<Shapes, disk_set<double, Shapes::dimension>>) {
    if (pairs.size() > 2 && window.in_doubles()) {
      disk_lanes<Shapes::dimension> lanes;
      lanes.window = window.rounded();
      std::size_t kept = 0;
      for (std::size_t first = 0; first < pairs.size(); first += lanes.size) {
        const std::size_t count = std::min(lanes.size, pairs.size() - first);
        for (std::size_t lane = 0; lane < lanes.size; ++lane) {
          const id_pair slots = slots_of(pairs[first + std::min(lane, count - 1)]);
          lanes.set(lane, 0, shapes[slots.first]);
          lanes.set(lane, 1, shapes[slots.second]);
          lanes.clearances[lane] = clearances.between(slots);
        }
        lanes.try_all();
        for (std::size_t lane = 0; lane < count; ++lane) {
          const id_pair pair = pairs[kept] = pairs[first + lane];
          const bool settled = std::max(lanes.meeting[lane], lanes.missing[lane]) > 0;
          kept += static_cast<std::size_t>(settled ? lanes.meeting[lane] > 0 : is_in(pair));
        }
      }
      return kept;
    }
  }
  return keep_passing(pairs, is_in);
}

}  // namespace pairscope::detail
