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
};

/// How many kinds a user can name.
inline constexpr std::size_t named_kinds = static_cast<std::size_t>(object_kind::slanted_segments);

struct kind_facts {
  std::string_view name;
  std::size_t dimension;
  std::size_t numbers;      ///< Of one object, unless that varies.
  bool has_radius = false;  ///< As its last number.
  bool is_aligned = false;  ///< Two corners, which grow along the axes.
};

inline constexpr std::array<kind_facts, named_kinds + 1> facts_by_kind{
    {{"segments", 2, 4, false, true},
     {"rectangles", 2, 4, false, true},
     {"boxes", 3, 6, false, true},
     {"disks", 2, 3, true},
     {"geometries", 2, 0},
     {"points", 2, 2},
     {"capsules", 2, 5, true},
     {"balls", 3, 4, true},
     {"triangles", 3, 9},
     {"segments", 2, 4}}};

constexpr const kind_facts& facts_of(object_kind kind) {
  return facts_by_kind[static_cast<std::size_t>(kind)];
}

inline std::string name_of(object_kind kind) { return std::string(facts_of(kind).name); }

constexpr std::size_t dimension_of(object_kind kind) { return facts_of(kind).dimension; }

}  // namespace find_pairs
