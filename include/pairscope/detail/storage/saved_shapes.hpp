#pragma once

// Writes and reads the sections that hold the objects of `shape_index`: see docs/file-format.md.
// `shape_index.hpp` includes this, so that `files.hpp` need not know any shape. The file's type is
// a template parameter, so that a program that saves nothing does not parse the code for files
// either.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/objects/read_shapes.hpp"

namespace pairscope::detail {

/// A `file_writer`.
template <class File>
concept section_writer = requires(File& file) { file.begin("name"); };

/// A `mapped_file`.
template <class File>
concept section_reader = requires(const File& file) { file.find("name"); };

inline void require_number(double value, const object_position& where) {
  require_finite(value, where);
}

inline void require_number(const real& value, const object_position& where) {
  require_finite(value.nearest, where);
  const double size = std::abs(value.nearest);
  if (value.rest == 0 || (size <= 0x1p64 && std::trunc(value.rest) == value.rest &&
                          value.nearest + value.rest == value.nearest))
    return;
  where.reject("has a number that is no 64-bit integer");
}

template <stored_number S, std::size_t D>
void require_point(const point_of<S, D>& point, const object_position& where) {
  for (const S& number : point) require_number(number, where);
}

template <stored_number S>
void require_radius(const S& radius, const object_position& where) {
  require_number(radius, where);
  if (radius < 0.0) where.reject("has a negative radius");
}

template <stored_number S, std::size_t D>
void write_objects(section_writer auto& file, const disk_set<S, D>& disks) {
  file.share("numbers", disks.all());
}

template <stored_number S, std::size_t D>
void read_objects(const section_reader auto& file, std::size_t count, disk_set<S, D>& disks) {
  const auto saved = file.template array<stored_disk<S, D>>("numbers", count);
  disks.reserve(count);
  for (std::size_t at = 0; at < count; ++at) {
    require_point(saved[at].center, {input_set::only, at});
    require_radius(saved[at].radius, {input_set::only, at});
    disks.add(saved[at]);
  }
}

enum class saved_solid : std::uint8_t { triangle, ball, box, chain };

/// Writes the corners of a solid to the section that is open, and returns its kind.
template <stored_number S>
saved_solid write_solid(section_writer auto& file, const solid<S>& own) {
  file.write(std::as_bytes(std::span(own.corners)));
  return static_cast<saved_solid>(std::max(static_cast<int>(own.kind), 1) - 1);
}

template <stored_number S>
void write_objects(section_writer auto& file, const solid_set<S>& solids) {
  buffer<saved_solid> kinds;
  buffer<std::uint64_t> lengths;
  file.begin("numbers");
  for (std::size_t at = 0; at < solids.size(); ++at)
    kinds.push_back(write_solid(file, *solids[at].lone));
  for (std::size_t at = 0; at < solids.size(); ++at) {
    if (solids[at].chain == nullptr) continue;
    lengths.push_back(solids[at].pieces().size());
    for (const solid<S>& piece : solids[at].pieces()) kinds.push_back(write_solid(file, piece));
  }
  file.add("kinds", kinds);
  file.add("chains", lengths);
  file.share("radii", solids.radii());
}

template <stored_number S>
solid<S> read_saved_solid(const std::array<point_of<S, 3>, 3>& corners, saved_solid kind,
                          const object_position& where) {
  for (const point_of<S, 3>& corner : corners) require_point(corner, where);
  const auto& [a, b, c] = corners;
  if (kind == saved_solid::triangle) return solid<S>::triangle(a, b, c);
  if (kind == saved_solid::ball) {
    require_radius(b[0], where);
    return solid<S>::ball(a, b[0]);
  }
  if (kind != saved_solid::box) where.reject("is of no known kind");
  if (real_bounds<3>(as_real(a), as_real(b)).empty()) where.reject("is an inverted box");
  return solid<S>::box(a, b);
}

template <stored_number S>
void read_objects(const section_reader auto& file, std::size_t count, solid_set<S>& solids) {
  const auto kinds = file.template array<saved_solid>("kinds");
  const auto corners = file.template array<std::array<point_of<S, 3>, 3>>("numbers", kinds.size());
  const auto radii = file.template array<S>("radii");
  auto lengths = file.template array<std::uint64_t>("chains");
  file.require(kinds.size() >= count, "kinds");
  solids.reserve(count);
  for (std::size_t at = 0, next_piece = count; at < count; ++at) {
    const object_position where{input_set::only, at};
    owned_solid<S> shape{.radius = at < radii.size() ? radii[at] : 0.0};
    require_radius(shape.radius, where);
    if (kinds[at] != saved_solid::chain) {
      solids.add(read_saved_solid(corners[at], kinds[at], where), shape.radius);
      continue;
    }
    file.require(!lengths.empty() && lengths[0] <= kinds.size() - next_piece, "chains");
    for (; shape.chain.pieces.size() < lengths[0]; ++next_piece) {
      const solid<S> piece = read_saved_solid(corners[next_piece], kinds[next_piece], where);
      const bool is_point = piece.kind == solid_kind::ball;
      shape.chain.pieces.push_back(piece);
      file.require(is_point == (shape.chain.pieces[0].kind == solid_kind::ball) &&
                       (!is_point || piece.radius() == shape.radius),
                   "chains");
    }
    lengths = lengths.subspan(1);
    shape.chain.finish();
    solids.add(std::move(shape));
  }
}

struct saved_figure {
  std::uint32_t chains;
  std::uint32_t kind;  ///< A `figure_kind`.
};

struct saved_chain {
  std::uint32_t vertices;
  std::uint32_t part;
};

/// Appends the chains of a figure. Only the figure's tree records which polygon of a multi-polygon
/// a chain belongs to, so `part` is read from the tree's leaves.
template <stored_number S>
void append_chains(buffer<saved_chain>& chains, const polygon_view<S>& figure,
                   std::span<const run_node> tree) {
  const std::size_t first = chains.size();
  for (std::size_t at = 0; at < figure.rings() && !figure.points.empty(); ++at)
    chains.push_back({static_cast<std::uint32_t>(figure.ring(at).size()), 0});
  for (const run_node& node : tree) {
    if (node.is_leaf()) chains[first + figure.ring_of(node.first)].part = node.part;
  }
}

template <stored_number S>
void write_objects(section_writer auto& file, const figure_set<S>& figures) {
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
void read_objects(const section_reader auto& file, std::size_t count, figure_set<S>& figures) {
  auto vertices = file.template array<point_of<S>>("numbers");
  auto chains = file.template array<saved_chain>("chains");
  const auto radii = file.template array<S>("radii");
  const auto saved = file.template array<saved_figure>("figures", count);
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

template <shape_set Shapes>
void write_objects(section_writer auto& file, const shape_list<Shapes>& list) {
  write_objects(file, list.shapes);
}

template <shape_set Shapes>
void read_objects(const section_reader auto& file, std::size_t count, shape_list<Shapes>& list) {
  read_objects(file, count, list.shapes);
}

}  // namespace pairscope::detail
