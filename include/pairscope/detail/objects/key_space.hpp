#pragma once

// Exact keys for boxes and windows, from one of the scales of `scales.hpp` on each axis. With keys,
// one set of search structures and kernels is exact for every coordinate type.

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "pairscope/detail/objects/scales.hpp"

namespace pairscope::detail {

/// Maps boxes and windows to exact keys: boxes meet each other, and a window, exactly when their
/// boxes of keys do. Boxes get even keys from 0 up, and any window's keys can move by 1 without
/// overflow.
template <wide_coordinate T, std::size_t D>
class key_space {
 public:
  /// Writes the keys of `boxes`, each grown by half the clearance, to `keys`. O(n log n).
  PAIRSCOPE_NOINLINE void fit(const buffer<aabb<T, D>>& boxes, double clearance,
                              buffer<key_box<D>>& keys, const build_step& step = {}) {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const axis_ends<T, D> ends{boxes.data(), keys.data(), boxes.size(), axis};
      const build_step part = step.share(axis, D);
      scales& own = axes_[axis];
      if (clearance > 0) {
        own.kind = scales::is_grown;
        own.grown.fit(ends, clearance, part);
      } else if (!own.lattice.fit(ends, part)) {
        own.kind = scales::is_ranked;
        own.ranked.fit(ends, part);
      }
    }
  }

  /// Like `fit` with no clearance, but returns false unless every axis suits a `lattice_scale`,
  /// which needs no sort. O(n).
  bool fit_lattice(const buffer<aabb<T, D>>& boxes, buffer<key_box<D>>& keys,
                   const build_step& step) {
    for (std::size_t axis = 0; axis < D; ++axis) {
      const axis_ends<T, D> ends{boxes.data(), keys.data(), boxes.size(), axis};
      if (!axes_[axis].lattice.fit(ends, step.share(axis, D))) return false;
    }
    return true;
  }

  /// The keys of a valid closed window.
  [[nodiscard]] PAIRSCOPE_NOINLINE key_box<D> keys_of(const real_bounds<D>& window) const {
    key_box<D> keys;
    for (std::size_t axis = 0; axis < D; ++axis) {
      axes_[axis].use([&](const auto& scale) {
        keys.lo[axis] = scale.key_of(window.lo[axis]);
        keys.hi[axis] = scale.key_of(window.hi[axis]);
      });
    }
    return keys;
  }

  /// The rounded position of the mark with key `2 * mark`, in one unit for all axes.
  double operator()(std::size_t axis, std::size_t mark) const {
    return axes_[axis].use([&](const auto& scale) { return scale.position(mark); });
  }

  /// Recovers the coordinates of a box from its keys, or from the keys of its interior. Needs the
  /// standard mode.
  [[nodiscard]] aabb<T, D> box_with(const key_box<D>& keys) const {
    aabb<T, D> box;
    for (std::size_t axis = 0; axis < D; ++axis) {
      axes_[axis].use([&](const auto& scale) {
        box.lo[axis] = scale.end_at(static_cast<std::size_t>(keys.lo[axis] / 2), -1);
        box.hi[axis] = scale.end_at(static_cast<std::size_t>((keys.hi[axis] + 1) / 2), 1);
      });
    }
    return box;
  }

  /// The numbers whose keys are 0, if every axis is a `lattice_scale`.
  [[nodiscard]] std::optional<std::array<std::uint64_t, D>> lattice_origin() const {
    std::array<std::uint64_t, D> origin{};
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (axes_[axis].kind != scales::is_lattice) return std::nullopt;
      origin[axis] = axes_[axis].lattice.origin();
    }
    return origin;
  }

  void fields(field_visitor auto& visit) const { visit(axes_); }

 private:
  /// The scale of one axis. A `std::variant` would take far longer to compile.
  struct scales {
    enum { is_lattice, is_ranked, is_grown } kind = is_lattice;
    lattice_scale<T> lattice;
    ranked_scale<T> ranked;
    grown_scale<T> grown;

    void fields(field_visitor auto& visit) const { visit(kind, lattice, ranked, grown); }

    template <callable<lattice_scale<T>> Use>
    PAIRSCOPE_INLINE auto use(const Use& visit) const {
      if (kind == is_lattice) return visit(lattice);
      return kind == is_ranked ? visit(ranked) : visit(grown);
    }
  };

  std::array<scales, D> axes_;
};

/// Measures ranges of keys in rounded lengths, for seed finders that need more than order. In the
/// standard mode, a range never measures less than a range inside it. The ruler refers to a
/// `key_space`, which must outlive it.
class key_ruler {
 public:
  explicit key_ruler(function_ref<double(std::size_t axis, std::size_t mark)> position)
      : position_(position) {}

  /// The length from the mark at or below `from` to the mark at or above `to`.
  [[nodiscard]] double length(std::size_t axis, key from, key to) const {
    return position_(axis, static_cast<std::size_t>((to + 1) / 2)) -
           position_(axis, static_cast<std::size_t>(from / 2));
  }

 private:
  function_ref<double(std::size_t, std::size_t)> position_;
};

}  // namespace pairscope::detail
