#pragma once

// The storage under `figure_set`. The vertices of all figures share one array, and each slot has a
// record of where its figure lies. A figure with several chains, or one long chain, also has a tree
// of `run_node`s over its edges.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "pairscope/detail/exact/polygon_shortcuts.hpp"
#include "pairscope/detail/exact/polygon_validity.hpp"
#include "pairscope/detail/support/validate.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// A list is filled in only one of two ways: by copying whole figures with `put`, or by reading
/// them with `add_vertex` and the `end_` members. Those members need the standard mode.
template <stored_number S>
class figure_list {
 public:
  using number = S;

  figure_list() = default;
  explicit figure_list(const options& settings)
      : clearance_(settings.clearance), is_strict_(settings.strict_polygons) {}

  void reserve(std::size_t count) { records_.reserve(count); }

  void add_vertex(const point_of<S>& vertex) { vertices_.push_back(vertex); }

  /// Ends a chain, and drops each vertex that repeats the one before. A lone vertex is stored
  /// twice, as an edge of no length.
  void end_chain() {
    if (vertices_.size() == chain_start_) return;
    const auto past = std::unique(vertices_.begin() + chain_start_, vertices_.end());
    vertices_.resize(static_cast<std::size_t>(past - vertices_.begin()));
    if (vertices_.size() == chain_start_ + 1) add_vertex(point_of<S>(vertices_.back()));
    const std::size_t start = std::exchange(chain_start_, vertices_.size()) - figure_start_;
    if (start > 0) breaks_.push_back(start);
    parts_.push_back(is_strict_ ? 0 : std::max(shells_, 1U) - 1);
  }

  /// Closes a ring, and orients it so that the inside of a valid polygon lies on its left.
  void end_ring(bool is_hole, const object_position& where) {
    shells_ += is_hole ? 0 : 1;
    const std::size_t start = chain_start_;
    if (vertices_.size() == start) return;
    add_vertex(point_of<S>(vertices_[start]));
    end_chain();
    const std::span ring = std::span(vertices_).subspan(start);
    if (is_strict_ && ring.size() < 4)
      where.reject("has a ring with fewer than three distinct vertices");

    int winding = 0;
    if constexpr (std::same_as<S, double>) winding = star_winding(ring);
    is_star_ = winding != 0;
    if (!is_star_) winding = winding_of<S>(ring);
    if ((winding < 0) != is_hole) std::ranges::reverse(ring);
    has_area_ &= winding != 0;
    has_holes_ |= is_hole;
  }

  void end_polygon(const object_position& where) {
    // A multi-polygon with holes is left as drawn unless polygons are strict, because a hole must
    // then cut only its own polygon.
    const bool may_be_valid =
        std::exchange(has_area_, true) && (is_strict_ || shells_ == 1 || !has_holes_);
    const bool is_one_shell = parts_.size() == 1 && !has_holes_;
    const bool has_holes_alone = parts_.size() == 1 && has_holes_;
    has_holes_ = false;
    record& own = end_figure(figure_kind::drawn_area, where);
    const figure_view<S> figure = (*this)[size() - 1];
    if (figure.chains.points.empty()) return;
    if (may_be_valid && !has_holes_alone &&
        ((is_one_shell && is_star_) || plain_validity(figure).holds())) {
      own.kind = figure_kind::valid_area;
    } else if (is_strict_) {
      require_valid(figure.chains, where);
      own.kind = figure_kind::valid_area;
    }
  }

  void end_lines(const object_position& where, const S& radius = 0.0) {
    end_figure(figure_kind::lines, where);
    set_radius(size() - 1, radius);
  }

  void add_box(const point_of<S>& lo, const point_of<S>& hi, const object_position& where) {
    for (const point_of<S>& corner : {lo, {hi[0], lo[1]}, hi, {lo[0], hi[1]}, lo})
      add_vertex(corner);
    end_chain();
    end_figure(lo[0] < hi[0] && lo[1] < hi[1] ? figure_kind::valid_area : figure_kind::drawn_area,
               where);
  }

  /// Gives a radius to the figure that was ended last.
  void round_last(const S& radius) { set_radius(size() - 1, radius); }

  /// Ends a chain that is read from a file, where rings are closed and oriented already.
  void end_held_chain(std::uint32_t part) {
    PAIRSCOPE_ASSERT(vertices_.size() > chain_start_);
    end_chain();
    parts_.back() = part;
  }

  /// Ends a figure that is read from a file, and validates it, since the file may be damaged.
  void end_held_figure(figure_kind kind, const S& radius, const object_position& where) {
    end_figure(kind, where);
    const polygon_view<S> own = chains(size() - 1);
    set_radius(size() - 1, radius);
    if (kind == figure_kind::lines || own.points.empty()) return;
    for (std::size_t at = 0; at < own.rings(); ++at) {
      if (own.ring(at).front() != own.ring(at).back() ||
          (kind == figure_kind::valid_area && own.ring(at).size() < 4))
        where.reject("has a ring that is open or too short");
    }
    if (kind == figure_kind::valid_area) require_valid(own, where);
  }

  /// Copies a figure of another list to a free slot, or to a new slot at the end. The slot's old
  /// room in the arrays is used again if the sizes are the same, as they are when a figure is
  /// dragged. Otherwise that room stays unused until `compact`.
  void put(std::size_t slot, const figure_list& from, std::size_t at) {
    record own = from.records_[at];
    const bool fits = slot < size() && own.has_sizes_of(records_[slot]);
    if (slot == size() && slot == records_.capacity()) records_.reserve(2 * slot + 1);
    set_radius(slot, at < from.radii_.size() ? from.radii_[at] : 0.0);
    const record room = fits ? records_[slot] : new_room_for(own, {input_set::only, slot});
    std::ranges::copy(from.chains(at).points, vertices_.data() + room.first_vertex);
    std::ranges::copy(from.chains(at).breaks, breaks_.data() + room.first_break);
    std::ranges::copy(from.tree_of(at), nodes_.data() + room.first_node);
    own.first_vertex = room.first_vertex;
    own.first_break = room.first_break;
    own.first_node = room.first_node;
    records_.put(slot, own);
    unused_vertices_ -= own.vertex_count;
  }

  void release(std::size_t slot) noexcept {
    records_[slot].is_free = true;
    unused_vertices_ += records_[slot].vertex_count;
  }

  /// Whether the unused room outweighs the live figures, so that the edits that left it have paid
  /// for a `compact`.
  [[nodiscard]] bool is_wasteful() const {
    return 2 * unused_vertices_ > vertices_.size() + size() + 256;
  }

  /// Copies the live figures to new arrays. They keep their slots.
  void compact() {
    figure_list packed;
    packed.clearance_ = clearance_;
    packed.records_.reserve(records_.capacity());
    packed.vertices_.reserve(vertices_.size() - unused_vertices_);
    for (std::size_t slot = 0; slot < size(); ++slot)
      records_[slot].is_free ? packed.records_.push_back({.is_free = true})
                             : packed.put(slot, *this, slot);
    *this = std::move(packed);
  }

  void finish() {
    if (vertices_.capacity() - vertices_.size() > vertices_.size() / 16) vertices_.shrink_to_fit();
    records_.shrink_to_fit();
    nodes_.shrink_to_fit();
    radii_.shrink_to_fit();
    parts_ = {};
  }

  [[nodiscard]] std::size_t size() const { return records_.size(); }
  [[nodiscard]] const buffer<point_of<S>>& vertices() const { return vertices_; }
  [[nodiscard]] const buffer<S>& radii() const { return radii_; }

  [[nodiscard]] PAIRSCOPE_INLINE polygon_view<S> chains(std::size_t slot) const {
    const record& own = records_[slot];
    return {{vertices_.data() + own.first_vertex, own.vertex_count},
            {breaks_.data() + own.first_break, own.break_count}};
  }

  [[nodiscard]] figure_view<S> operator[](std::size_t slot) const {
    const record& own = records_[slot];
    return figure_view<S>::of(chains(slot), own.kind, reach(slot), tree_of(slot), own.bounds);
  }

  [[nodiscard]] std::span<const run_node> tree_of(std::size_t slot) const {
    return {nodes_.data() + records_[slot].first_node, records_[slot].node_count};
  }

  [[nodiscard]] PAIRSCOPE_INLINE bounding_box bounds(std::size_t slot) const {
    return clearance_ == 0 && radii_.empty() ? records_[slot].bounds
                                             : reach(slot).around(records_[slot].bounds);
  }

  [[nodiscard]] std::optional<bounding_box> open_bounds(std::size_t slot) const {
    if (records_[slot].kind == figure_kind::lines && reach(slot).is_zero()) return std::nullopt;
    return reach(slot).tightly_around(records_[slot].bounds);
  }

  [[nodiscard]] growth reach(std::size_t slot) const {
    return {slot < radii_.size() ? radii_[slot] : 0.0, clearance_};
  }

  /// Whether the figure is a valid polygon with no reach.
  [[nodiscard]] PAIRSCOPE_INLINE bool is_plain_polygon(std::size_t slot) const {
    return records_[slot].kind == figure_kind::valid_area && clearance_ == 0 &&
           (slot >= radii_.size() || radii_[slot] == 0.0);
  }

  PAIRSCOPE_INLINE void prefetch(std::size_t slot) const {
    prefetch_bytes<128>(vertices_.data() + records_[slot].first_vertex);
  }

  [[nodiscard]] bool precedes(std::size_t a, std::size_t b) const {
    return std::ranges::lexicographical_compare(chains(a).points, chains(b).points);
  }

  [[nodiscard]] bool same(std::size_t a, std::size_t b) const {
    return records_[a].kind == records_[b].kind && reach(a).radius == reach(b).radius &&
           std::ranges::equal(chains(a).points, chains(b).points) &&
           std::ranges::equal(chains(a).breaks, chains(b).breaks) &&
           std::ranges::equal(tree_of(a), tree_of(b), {}, &run_node::part, &run_node::part);
  }

  void fields(field_visitor auto& visit) const {
    visit(vertices_, breaks_, nodes_, radii_, records_, clearance_, unused_vertices_);
  }

 private:
  /// A figure's bounds, and its runs in the arrays.
  struct record {
    bounding_box bounds = no_bounds;
    std::size_t first_vertex = 0;
    std::uint32_t vertex_count = 0;
    std::uint32_t first_break = 0;
    std::uint32_t break_count = 0;
    std::uint32_t first_node = 0;
    std::uint32_t node_count = 0;
    figure_kind kind = figure_kind::lines;
    bool is_free = false;

    [[nodiscard]] bool has_sizes_of(const record& other) const {
      return vertex_count == other.vertex_count && break_count == other.break_count &&
             node_count == other.node_count;
    }

    void fields(field_visitor auto& visit) const {
      visit(bounds, first_vertex, vertex_count, first_break, break_count, first_node, node_count,
            kind, is_free);
    }
  };

  /// Makes unused room at the ends of the arrays, and returns where it starts.
  record new_room_for(const record& sizes, const object_position& where) {
    const record room{.first_vertex = vertices_.size(),
                      .first_break = counted(breaks_.size(), where),
                      .first_node = counted(nodes_.size(), where)};
    breaks_.resize(breaks_.size() + sizes.break_count, 0);
    nodes_.resize(nodes_.size() + sizes.node_count, {});
    const std::size_t vertices = vertices_.size() + sizes.vertex_count;
    if (vertices > vertices_.capacity()) vertices_.reserve(vertices + vertices / 4);
    vertices_.resize(vertices);
    unused_vertices_ += sizes.vertex_count;
    return room;
  }

  static void require_valid(const polygon_view<S>& polygon, const object_position& where) {
    const polygon_fault fault = fault_in(polygon);
    if (fault == polygon_fault::doubled_edge) {
      where.reject("has edges that run along each other: a spike, a flat ring or a shared border");
    }
    if (fault == polygon_fault::crossing) {
      where.reject("crosses itself, or has a hole outside its shell or parts that overlap");
    }
  }

  static std::uint32_t counted(std::size_t count, const object_position& where) {
    if (count > std::numeric_limits<std::uint32_t>::max())
      where.reject("has more vertices than an index can hold");
    return static_cast<std::uint32_t>(count);
  }

  void set_radius(std::size_t slot, const S& radius) {
    if (slot >= radii_.size() && radius == 0.0) return;
    if (slot >= radii_.size()) radii_.resize(slot + 1, 0.0);
    radii_[slot] = radius;
  }

  record& end_figure(figure_kind kind, const object_position& where) {
    constexpr std::size_t short_chain = 33;
    const std::size_t slot = size();
    const std::uint32_t break_count = counted(std::max<std::size_t>(parts_.size(), 1) - 1, where);
    records_.push_back({.first_vertex = figure_start_,
                        .vertex_count = counted(vertices_.size() - figure_start_, where),
                        .first_break = counted(breaks_.size() - break_count, where),
                        .break_count = break_count,
                        .first_node = counted(nodes_.size(), where),
                        .kind = kind});
    figure_start_ = vertices_.size();
    const polygon_view<S> own = chains(slot);
    if (own.rings() > 1 || own.points.size() > short_chain) {
      buffer<run_node> whole_chains;
      for (std::size_t at = 0, first = 0; at < own.rings(); first += own.ring(at++).size()) {
        whole_chains.push_back({around(own.ring(at)), counted(first, where),
                                counted(first + own.ring(at).size() - 1, where), 0, parts_[at],
                                true, true});
      }
      append_run_tree<S>(nodes_, whole_chains, own.points);
    }
    records_[slot].node_count = counted(nodes_.size() - records_[slot].first_node, where);
    records_[slot].bounds =
        tree_of(slot).empty() ? around(own.points) : tree_of(slot).front().bounds;
    parts_.clear();
    shells_ = 0;
    if (vertices_.capacity() - vertices_.size() < 2 * own.points.size()) make_room();
    return records_[slot];
  }

  /// Reserves vertices for the figures still to come, on the guess that they are like those so far.
  /// That saves most of the copying as the array grows.
  void make_room() {
    const std::size_t held = vertices_.size();
    const double ratio = static_cast<double>(records_.capacity()) / static_cast<double>(size());
    if (ratio < 1.25) return;
    vertices_.reserve(
        static_cast<std::size_t>(static_cast<double>(held) * std::min(1.03 * ratio, 8.0)));
  }

  buffer<point_of<S>> vertices_;
  buffer<std::size_t> breaks_;
  buffer<run_node> nodes_;
  buffer<S> radii_;  // by slot, and left out after the last that is not 0
  buffer<record> records_;
  std::size_t unused_vertices_ = 0;  // in `vertices_`, but of no live figure
  double clearance_ = 0;
  bool is_strict_ = true;

  // The state of the figure that is being read.
  std::size_t figure_start_ = 0;
  std::size_t chain_start_ = 0;
  buffer<std::uint32_t> parts_;  // each chain's polygon in a multi-polygon, or 0 if strict
  std::uint32_t shells_ = 0;
  bool is_star_ = false;  // whether the last ring is known to be simple
  bool has_area_ = true;  // whether no ring is flat
  bool has_holes_ = false;
};

}  // namespace pairscope::detail
