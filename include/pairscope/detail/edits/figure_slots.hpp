#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/objects/figure_list.hpp"

namespace pairscope::detail {

/// A `figure_source` in which each figure has arrays of its own, and so can be replaced.
template <stored_number S>
class figure_slots {
 public:
  explicit figure_slots(const options& settings) : clearance_(settings.clearance) {}

  void reserve(std::size_t count) { figures_.reserve(count); }

  /// Requires a free slot, or the first new one.
  template <figure_source Figures>
  void put(std::size_t slot, const Figures& from, std::size_t at) {
    const figure_view<S> source = from[at];
    figure copy{{}, source.lone_run.bounds, source.reach.radius, source.kind, {}, {}};
    copy.vertices.append(source.chains.points);
    copy.breaks.append(source.chains.breaks);
    copy.nodes.append(from.tree_of(at));
    figures_.put(slot, std::move(copy));
    array_bytes_ += heap_bytes(figures_[slot]);
  }

  void release(std::size_t slot) noexcept {
    array_bytes_ -= heap_bytes(figures_[slot]);
    figures_[slot] = {};
  }

  [[nodiscard]] PAIRSCOPE_INLINE polygon_view<S> chains(std::size_t slot) const {
    return {figures_[slot].vertices, figures_[slot].breaks};
  }

  [[nodiscard]] std::span<const run_node> tree_of(std::size_t slot) const {
    return figures_[slot].nodes;
  }

  [[nodiscard]] figure_view<S> operator[](std::size_t slot) const {
    const figure& own = figures_[slot];
    return figure_view<S>::of(chains(slot), own.kind, reach(slot), own.nodes, own.bounds);
  }

  [[nodiscard]] bounding_box bounds(std::size_t slot) const {
    return reach(slot).around(figures_[slot].bounds);
  }

  [[nodiscard]] growth reach(std::size_t slot) const { return {figures_[slot].radius, clearance_}; }

  [[nodiscard]] bool is_plain_polygon(std::size_t slot) const {
    return figures_[slot].kind == figure_kind::valid_area && clearance_ == 0;
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t slot) const {
    prefetch_bytes<128>(figures_[slot].vertices.data());
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return figures_.capacity() * sizeof(figure) + array_bytes_;
  }

  void fields(field_visitor auto& visit) const { visit(figures_, array_bytes_); }

 private:
  struct figure {
    buffer<point_of<S>> vertices;
    bounding_box bounds;
    real radius;
    figure_kind kind;
    buffer<std::size_t> breaks;
    buffer<run_node> nodes;

    void fields(field_visitor auto& visit) const {
      visit(vertices, bounds, radius, kind, breaks, nodes);
    }
  };

  buffer<figure> figures_;
  std::size_t array_bytes_ = 0;
  double clearance_;
};

}  // namespace pairscope::detail
