#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "../scene.hpp"
#include "pairscope/options.hpp"
#include "pairscope/results.hpp"

namespace bench {

using pair_list = std::vector<pairscope::id_pair>;

/// A built index, ours or a peer's.
struct contestant {
  virtual ~contestant() = default;
  /// Replaces the contents of `out` with the pairs in the window.
  virtual void pairs(const extent& window, pair_list& out) = 0;
};

struct pairscope_index : contestant {
  [[nodiscard]] virtual std::uint64_t count(const extent& window) const = 0;
  [[nodiscard]] virtual std::size_t memory_usage() const = 0;
  virtual void save(const std::filesystem::path& file) const = 0;
  /// Another of its type.
  [[nodiscard]] virtual std::unique_ptr<pairscope_index> load(
      const std::filesystem::path& file) const = 0;
};

/// Runs on objects that are already in the user's types, so that only the library is timed.
struct pairscope_builder {
  std::function<std::unique_ptr<pairscope_index>(bool worst_case, const pairscope::options&)> index;
  std::function<void(const pairscope::options&, pair_list&)> one_pass;
};

pairscope_builder planar_builder(engine kind, const scene& objects);
pairscope_builder spatial_builder(engine kind, const scene& objects);
pairscope_builder shape_builder(engine kind, const scene& objects);
pairscope_builder solid_builder(engine kind, const scene& objects);

inline pairscope_builder builder_for(engine kind, const scene& objects) {
  if (kind >= engine::balls) return solid_builder(kind, objects);
  if (dimension_of(kind) == 3) return spatial_builder(kind, objects);
  return kind >= engine::disks ? shape_builder(kind, objects) : planar_builder(kind, objects);
}

/// The number of pairs, and a sum that depends on each but not on their order.
inline std::pair<std::size_t, std::uint64_t> digest(const pair_list& pairs) {
  std::uint64_t sum = 0;
  for (const auto [first, second] : pairs) {
    const std::uint64_t mixed = (std::uint64_t{first} << 32 | second) * 0x9e3779b97f4a7c15;
    sum += mixed ^ mixed >> 29;
  }
  return {pairs.size(), sum};
}

/// How peers, which index bounding boxes, decide about the shapes inside.
struct shape_test {
  virtual ~shape_test() = default;
  /// For two shapes whose boxes overlap in `common`, which meets the window.
  [[nodiscard]] virtual bool meet_in(std::uint32_t a, std::uint32_t b, const extent& common,
                                     const extent& window) = 0;

  /// For a shape whose bounds meet the box, and stick out of it.
  [[nodiscard]] virtual bool meets_box(std::uint32_t shape, const extent& box) = 0;

  /// Reads a shape again, after an edit.
  virtual void reread(const scene& /*objects*/, std::uint32_t /*number*/) {}
};

inline extent common_part(const extent& a, const extent& b) {
  extent common{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    common.lo[axis] = std::max(a.lo[axis], b.lo[axis]);
    common.hi[axis] = std::min(a.hi[axis], b.hi[axis]);
  }
  return common;
}

inline bool contains(const extent& outer, const extent& inner) {
  return outer.lo[0] <= inner.lo[0] && outer.lo[1] <= inner.lo[1] && outer.lo[2] <= inner.lo[2] &&
         inner.hi[0] <= outer.hi[0] && inner.hi[1] <= outer.hi[1] && inner.hi[2] <= outer.hi[2];
}

inline constexpr extent everywhere{{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL},
                                   {HUGE_VAL, HUGE_VAL, HUGE_VAL}};

struct peer {
  std::string name;
  bool stores_pairs;
  std::shared_ptr<contestant> index;
};

/// What the users of one kind of shape have.
struct shape_peers {
  std::shared_ptr<shape_test> test;
  std::optional<peer> own_index = std::nullopt;
  /// Builds that index anew, and lists all pairs.
  std::function<void(pair_list&)> one_pass = nullptr;
};

shape_peers disk_peers(const scene& objects);
shape_peers capsule_peers(const scene& objects);
/// GEOS's prepared geometries, and its STRtree over them.
shape_peers geos_peers(const scene& objects);
/// A cell list.
shape_peers ball_peers(const scene& objects);
/// CGAL's exact tests.
shape_peers triangle_peers(const scene& objects);

/// Nothing, for boxes and segments.
inline shape_peers peers_for(engine kind, const scene& objects) {
  constexpr std::array by_kind{disk_peers, geos_peers, capsule_peers, geos_peers,
                               geos_peers, ball_peers, triangle_peers};
  if (kind < engine::disks) return {};
  return by_kind[static_cast<std::size_t>(kind) - static_cast<std::size_t>(engine::disks)](objects);
}

/// Every pair in a packed tree, which copies the subtrees inside a window. Here and below, `shapes`
/// is null where the objects are the boxes themselves.
peer packed_tree_of_pairs(std::size_t dimension, const scene& objects, shape_test* shapes,
                          const pair_list& all);

/// Lists all pairs by a grid whose cells are about `scale` times an object's size.
void join_by_grid(std::size_t dimension, const scene& objects, shape_test* shapes, double scale,
                  pair_list& out);

/// The same by Embree's collision detection, for one set in space.
void join_by_embree(const scene& objects, shape_test& shapes, pair_list& out);

/// The same by a radius search in nanoflann's k-d tree, for one set of balls.
void join_by_nanoflann(const scene& objects, pair_list& out);

/// Prepares a join of your own, which replaces the contents of its argument with all pairs. It
/// returns null for a scene that it cannot join. docs/benchmarks.md says how to link one.
std::function<void(pair_list&)> rival_join(engine kind, const scene& objects);

/// The peers that are made of Boost's R-tree and CGAL.
struct box_peers {
  virtual ~box_peers() = default;
  /// Builds the packed R-tree, or one for each set, and returns what holds it.
  [[nodiscard]] virtual std::shared_ptr<void> build_tree() const = 0;
  /// The R-tree with CGAL's join on its hits, and with a sort and sweep.
  [[nodiscard]] virtual std::vector<peer> joining() const = 0;
  [[nodiscard]] virtual peer tree_of_pairs(const pair_list& all) const = 0;
  /// CGAL's join on all the objects, with no index.
  virtual void join_once(pair_list& out) const = 0;
};

std::unique_ptr<box_peers> make_box_peers(std::size_t dimension, const scene& objects,
                                          const std::shared_ptr<shape_test>& shapes);

}  // namespace bench
