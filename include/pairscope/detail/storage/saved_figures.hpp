#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/objects/figure_set.hpp"
#include "pairscope/detail/storage/saved_objects.hpp"
#include "pairscope/detail/support/sort.hpp"

// The lasting sections for the other shapes of the plane.

namespace pairscope::detail {

struct saved_figure {
  std::uint32_t chains;
  std::uint32_t kind;  ///< A `figure_kind`.
};

struct saved_chain {
  std::uint32_t vertices;
  std::uint32_t part;
};

/// A chain's part is known only to the nodes over it.
template <stored_number S>
void append_chains(buffer<saved_chain>& chains, const polygon_view<S>& figure,
                   std::span<const run_node> tree) {
  const std::size_t first = chains.size();
  for (std::size_t at = 0; at < figure.rings() && !figure.points.empty(); ++at)
    chains.push_back({static_cast<std::uint32_t>(figure.ring(at).size()), 0});
  for (const run_node& node : tree) {
    if (!node.is_leaf()) continue;
    chains[first +
           count_before(figure.breaks, [&](std::size_t start) { return start <= node.first; })]
        .part = node.part;
  }
}

template <stored_number S>
void write_objects(file_writer& file, const figure_set<S>& figures) {
  buffer<saved_figure> saved(figures.size());
  buffer<saved_chain> chains;
  for (std::size_t at = 0; at < figures.size(); ++at) {
    const std::size_t before = chains.size();
    append_chains(chains, figures.chains(at), figures.tree_of(at));
    saved[at] = {static_cast<std::uint32_t>(chains.size() - before),
                 static_cast<std::uint32_t>(figures[at].kind)};
  }
  file.share("numbers", figures.vertices());
  file.share("radii", figures.radii());
  file.add("figures", saved);
  file.add("chains", chains);
}

template <stored_number S>
void read_objects(const mapped_file& file, std::size_t count, figure_set<S>& figures) {
  auto vertices = file.array<point_of<S>>("numbers");
  auto chains = file.array<saved_chain>("chains");
  const auto radii = file.array<S>("radii");
  const auto saved = file.array<saved_figure>("figures", count);
  figures.reserve(count);
  for (std::size_t at = 0; at < count; ++at) {
    const object_position where{input_set::only, at};
    const auto [chain_count, kind] = saved[at];
    file.require(
        chain_count <= chains.size() && kind <= static_cast<std::uint32_t>(figure_kind::valid_area),
        "figures");
    for (const auto [size, part] : chains.first(chain_count)) {
      file.require(size > 0 && size <= vertices.size(), "chains");
      for (const point_of<S>& vertex : vertices.first(size)) {
        require_point(vertex, where);
        figures.add_vertex(vertex);
      }
      figures.end_held_chain(part);
      vertices = vertices.subspan(size);
    }
    chains = chains.subspan(chain_count);
    const S radius = at < radii.size() ? radii[at] : 0.0;
    require_radius(radius, where);
    figures.end_held_figure(static_cast<figure_kind>(kind), radius, where);
  }
}

}  // namespace pairscope::detail
