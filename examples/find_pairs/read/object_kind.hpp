#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace find_pairs {

/// What a file holds. `geometries` are anything that WKT can say. `slanted_segments` is no choice
/// of the user's: it is what `segments` become if one of them is slanted. Saved files hold these
/// numbers.
enum class object_kind {
  segments,
  rectangles,
  boxes,
  disks,
  geometries,
  points,
  capsules,
  balls,
  triangles,
  slanted_segments,
  points3d,
  capsules3d,
};

/// Those that a user can name.
inline constexpr std::array named_kinds{
    object_kind::segments,   object_kind::rectangles, object_kind::boxes,     object_kind::disks,
    object_kind::geometries, object_kind::points,     object_kind::capsules,  object_kind::balls,
    object_kind::triangles,  object_kind::points3d,   object_kind::capsules3d};

struct kind_facts {
  std::string_view name;
  std::size_t dimension;
  std::size_t numbers;      ///< Of one object, unless that varies.
  bool has_radius = false;  ///< As its last number.
  bool is_aligned = false;  ///< Two corners, which grow along the axes.
};

inline constexpr std::array<kind_facts, named_kinds.size() + 1> facts_by_kind{
    {{"segments", 2, 4, false, true},
     {"rectangles", 2, 4, false, true},
     {"boxes", 3, 6, false, true},
     {"disks", 2, 3, true},
     {"geometries", 2, 0},
     {"points", 2, 2},
     {"capsules", 2, 5, true},
     {"balls", 3, 4, true},
     {"triangles", 3, 9},
     {"segments", 2, 4},
     {"points3d", 3, 3},
     {"capsules3d", 3, 7, true}}};

constexpr const kind_facts& facts_of(object_kind kind) {
  return facts_by_kind[static_cast<std::size_t>(kind)];
}

inline std::string name_of(object_kind kind) { return std::string(facts_of(kind).name); }

constexpr std::size_t dimension_of(object_kind kind) { return facts_of(kind).dimension; }

/// Whether each object is a centre and perhaps a radius.
constexpr bool is_centred(object_kind kind) {
  return facts_of(kind).numbers == dimension_of(kind) + (facts_of(kind).has_radius ? 1 : 0);
}

}  // namespace find_pairs
