#pragma once

// The `shape_set` for any mix of the built-in shapes of space.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/solid_test.hpp"
#include "pairscope/detail/objects/shape_set.hpp"
#include "pairscope/detail/support/validate.hpp"

namespace pairscope::detail {

template <stored_number S>
PAIRSCOPE_INLINE bounds_in<3> grown_bounds(const solid_view<S>& shape, double clearance) {
  return growth{shape.radius, clearance}.around(shape.skeleton_bounds());
}

template <stored_number S, std::invocable<const point_of<S, 3>&> Visitor>
real for_each_extreme(const solid_view<S>& shape, const Visitor& visit) {
  for (const solid<S>& piece : shape.pieces())
    std::ranges::for_each(std::span(piece.corners).first(piece.kind == solid_kind::ball ? 1 : 3),
                          visit);
  return shape.radius;
}

template <stored_number S>
bool shapes_meet_in(const solid_view<S>& a, const solid_view<S>& b, double clearance,
                    const real_bounds<3>& window, bool touching) {
  return solid_test<S>(a, b, clearance, touching).meet_in(window);
}

template <stored_number S>
PAIRSCOPE_INLINE bool shapes_meet(const solid_view<S>& a, const solid_view<S>& b, double clearance,
                                  bool touching) {
  return solid_test<S>(a, b, clearance, touching).meet();
}

/// Radii and chains are by slot, and left out after the last shape that has one. So a mesh pays for
/// neither.
template <stored_number S>
class solid_set {
 public:
  using number = S;
  static constexpr std::size_t dimension = 3;
  static constexpr bool has_outlines = false;
  static constexpr const char* why_fixed = nullptr;

  solid_set() = default;
  explicit solid_set(const options& settings) : clearance_(settings.clearance) {}

  void reserve(std::size_t count) { solids_.reserve(count); }

  PAIRSCOPE_INLINE void add(const solid<S>& lone, const S& radius) { set(size(), lone, radius); }

  void add(owned_solid<S>&& shape) {
    if (shape.lone.kind == solid_kind::chain) set_chain(size(), std::move(shape.chain));
    add(shape.lone, shape.radius);
  }

  void put(std::size_t slot, const solid_set& from, std::size_t at) {
    const solid_view<S> shape = from[at];
    if (shape.chain != nullptr) set_chain(slot, solid_chain<S>(*shape.chain));
    set(slot, *shape.lone, shape.radius);
  }

  void release(std::size_t slot) noexcept {
    if (slot < chains_.size()) chains_[slot] = {};
  }

  void finish() {
    solids_.shrink_to_fit();
    radii_.shrink_to_fit();
    chains_.shrink_to_fit();
  }

  [[nodiscard]] std::size_t size() const { return solids_.size(); }
  [[nodiscard]] const buffer<S>& radii() const { return radii_; }

  [[nodiscard]] PAIRSCOPE_INLINE solid_view<S> operator[](std::size_t slot) const {
    const solid<S>& own = solids_[slot];
    return {
        &own, own.kind == solid_kind::chain ? &chains_[slot] : nullptr,
        own.kind == solid_kind::ball ? own.radius() : (slot < radii_.size() ? radii_[slot] : 0.0)};
  }

  [[nodiscard]] bounds_in<3> bounds(std::size_t slot) const {
    return grown_bounds((*this)[slot], clearance_);
  }

  [[nodiscard]] std::optional<bounds_in<3>> open_bounds(std::size_t slot) const {
    const solid_view<S> own = (*this)[slot];
    const growth reach{own.radius, clearance_};
    if (!reach.is_zero()) return reach.tightly_around(own.skeleton_bounds());
    return own.chain == nullptr && !own.lone->is_flat() ? std::optional(own.skeleton_bounds())
                                                        : std::nullopt;
  }

  [[nodiscard]] bool meet(std::size_t a, std::size_t b, bool touching) const {
    return shapes_meet((*this)[a], (*this)[b], clearance_, touching);
  }

  [[nodiscard]] bool meet_in(std::size_t a, std::size_t b, const real_bounds<3>& window,
                             bool touching) const {
    return shapes_meet_in((*this)[a], (*this)[b], clearance_, window, touching);
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t slot) const { prefetch_bytes<128>(&solids_[slot]); }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    return std::ranges::lexicographical_compare((*this)[a].pieces(), (*this)[b].pieces(), {},
                                                &solid<S>::corners, &solid<S>::corners);
  }

  [[nodiscard]] bool same(std::size_t a, std::size_t b) const {
    return solids_[a] == solids_[b] && (*this)[a].radius == (*this)[b].radius &&
           std::ranges::equal((*this)[a].pieces(), (*this)[b].pieces());
  }

  void fields(field_visitor auto& visit) const { visit(solids_, radii_, chains_, clearance_); }

 private:
  /// A ball holds its own radius.
  PAIRSCOPE_INLINE void set(std::size_t slot, const solid<S>& lone, const S& radius) {
    if (slot >= radii_.size() && ordinal(nearest(radius)) != 0 && lone.kind != solid_kind::ball)
      radii_.resize(slot + 1, 0.0);
    if (slot < radii_.size()) radii_[slot] = radius;
    solids_.put(slot, lone);
  }

  PAIRSCOPE_NOINLINE void set_chain(std::size_t slot, solid_chain<S>&& chain) {
    if (slot >= chains_.size()) chains_.resize(slot + 1);
    chains_[slot] = std::move(chain);
  }

  buffer<solid<S>> solids_;
  buffer<S> radii_;
  buffer<solid_chain<S>> chains_;
  double clearance_ = 0;
};

}  // namespace pairscope::detail
