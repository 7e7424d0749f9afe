#pragma once

// Derives from an index's C++ type what a file records about it: the engine, the coordinate types,
// the kinds of shape and the policy. `load` compares these with the type that it is asked for. The
// numbers are part of the file format.

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <type_traits>
#include <variant>

#include "pairscope/detail/objects/shape_kinds.hpp"
#include "pairscope/editable.hpp"

// The engines are only declared here, so that a program parses just those that it uses.
namespace pairscope {
template <class Geometry, search_policy Policy>
class segment_index;
template <class Geometry, search_policy Policy>
class rectangle_index;
template <class Geometry, search_policy<3> Policy>
class box_index;
template <class Geometry, search_policy<3> Policy>
class fat_box_index;
template <class Geometry, search_policy Policy>
class shape_index;
}  // namespace pairscope

namespace pairscope::detail {

enum class engine_kind : std::uint8_t { segments, rectangles, boxes, fat_boxes, shapes };

struct index_type {
  std::uint64_t engine;
  std::uint64_t is_editable;
  std::uint64_t coordinates;  ///< A bit for each of `coordinate_names`.
  std::uint64_t shapes;       ///< For `shape_index`, a bit for each of `shape_names`.

  friend bool operator==(const index_type&, const index_type&) = default;
};

inline constexpr std::array engine_names{"segment_index", "rectangle_index", "box_index",
                                         "fat_box_index", "shape_index"};
inline constexpr std::array coordinate_names{"float", "double", "int8",   "int16",  "int32",
                                             "int64", "uint8",  "uint16", "uint32", "uint64"};
inline constexpr std::array shape_names{"points",
                                        "lines",
                                        "polygons",
                                        "2D boxes",
                                        "disks",
                                        "capsules",
                                        "3D boxes",
                                        "balls",
                                        "triangles",
                                        "rounded points",
                                        "rounded lines",
                                        "rounded polygons",
                                        "rounded 2D boxes",
                                        "3D points",
                                        "3D multi-points",
                                        "3D lines",
                                        "3D capsules",
                                        "rounded 3D points",
                                        "rounded 3D multi-points",
                                        "rounded 3D lines",
                                        "rounded 3D boxes",
                                        "rounded triangles"};

inline std::string listed(std::span<const char* const> names, std::uint64_t bits) {
  std::string text;
  for (std::size_t at = 0; at < names.size(); ++at) {
    if ((bits >> at & 1) != 0) text.append(text.empty() ? "" : " and ").append(names[at]);
  }
  return text;
}

/// Such as "an editable shape_index of disks with double coordinates".
inline std::string described(const index_type& type) {
  return std::string(type.is_editable != 0 ? "an editable " : "a ") +
         (type.engine < engine_names.size() ? engine_names[static_cast<std::size_t>(type.engine)]
                                            : "kind of index") +
         (type.shapes != 0 ? " of " + listed(shape_names, type.shapes) : "") + " with " +
         listed(coordinate_names, type.coordinates) + " coordinates";
}

template <coordinate T>
inline constexpr std::uint64_t coordinate_bit =
    std::floating_point<T> ? sizeof(T) / 4 : sizeof(T) << (std::is_signed_v<T> ? 2 : 6);

template <built_in_shape Shape>
constexpr int shape_number() {
  namespace bg = boost::geometry;
  constexpr bool in_space = dimension_of<Shape> == 3;
  if constexpr (is_instance<Shape, rounded>) {
    constexpr int plain = shape_number<decltype(Shape::shape)>();
    if (!in_space) return 9 + plain;
    return plain >= 13 ? plain + 4 : 17 + plain / 2;
  }
  if (round_shape<Shape>) return in_space ? 7 : 4;
  if (is_instance<Shape, triangle>) return 8;
  if (is_instance<Shape, capsule>) return in_space ? 16 : 5;
  if (tagged<Shape, bg::box_tag>) return in_space ? 6 : 3;
  if (areal<Shape>) return 2;
  if (tagged<Shape, bg::point_tag>) return in_space ? 13 : 0;
  if (tagged<Shape, bg::multi_point_tag>) return in_space ? 14 : 0;
  return in_space ? 15 : 1;
}

/// The bits for the coordinates and the kind of a shape, or of all those of a variant.
template <built_in_shape Shape>
struct shape_bits {
  static constexpr std::uint64_t coordinates = coordinate_bit<typename shape_kind<Shape>::number>;
  static constexpr std::uint64_t shapes = std::uint64_t{1} << shape_number<Shape>();
};

template <built_in_shape... Shapes>
struct shape_bits<std::variant<Shapes...>> {
  static constexpr std::uint64_t coordinates = (shape_bits<Shapes>::coordinates | ...);
  static constexpr std::uint64_t shapes = (shape_bits<Shapes>::shapes | ...);
};

/// A number for each structure of the library, and 0 for any other.
template <class Structure, std::size_t D>
inline constexpr std::uint64_t structure_number =
    std::same_as<Structure, packed_tree<key, D>> * 1 +
    std::same_as<Structure, packed_point_tree<key, D>> * 2 +
    std::same_as<Structure, range_tree<key, D>> * 3 +
    std::same_as<Structure, point_enclosure<key, D>> * 4 +
    std::same_as<Structure, segment_tree<key, D>> * 5;

/// Identifies a policy, with a digit in base 8 for the structure in each role and each dimension up
/// to `D`. Returns 0 if any of the structures is the user's own.
template <search_policy Policy, std::size_t D>
constexpr std::uint64_t policy_number() {
  std::uint64_t number = Policy::caches_pairs ? 2 : 1;
  if constexpr (D == 3) number = policy_number<Policy, 2>();
  for (const std::uint64_t role :
       {structure_number<typename Policy::template range_search<D>, D>,
        structure_number<typename Policy::template enclosure_search<D>, D>,
        structure_number<typename Policy::template intersection_search<D>, D>}) {
    number = number != 0 && role != 0 ? 8 * number + role : 0;
  }
  return number;
}

template <engine_kind Engine, class Geometry, search_policy Policy, bool IsEditable = false>
struct index_facts {
  using as_editable = index_facts<Engine, Geometry, Policy, true>;

  static constexpr bool has_own_shapes =
      Engine == engine_kind::shapes && has_shape_traits<Geometry>;

  static constexpr index_type type() {
    index_type own{static_cast<std::uint64_t>(Engine), IsEditable ? 1U : 0U, 0, 0};
    if constexpr (Engine == engine_kind::shapes) {
      own.coordinates = shape_bits<Geometry>::coordinates;
      own.shapes = shape_bits<Geometry>::shapes;
    } else {
      own.coordinates = coordinate_bit<coordinate_of<Geometry>>;
    }
    return own;
  }

  /// Identifies the policy, and the size and alignment of the machine's words. Saved search
  /// structures are used only by an index with the same layout.
  template <std::size_t D>
  static constexpr std::uint64_t layout =
      policy_number<Policy, D>() << 16 | sizeof(std::size_t) << 8 |
      alignof(std::array<std::uint64_t, 2>);

  /// Returns true if files can hold such an index. Any other index gets one compile error that
  /// gives the cause.
  template <std::size_t D>
  static constexpr bool require_storable() {
    static_assert(!has_own_shapes,
                  "pairscope: an index of shapes with shape_traits cannot be saved or loaded; save "
                  "the shapes, and build it again");
    constexpr bool has_own_structures = !has_own_shapes && policy_number<Policy, D>() == 0;
    static_assert(!has_own_structures,
                  "pairscope: an index whose policy has a structure of your own cannot be saved or "
                  "loaded; use the library's structures");
    return !has_own_shapes && !has_own_structures;
  }
};

template <class Geometry, search_policy Policy>
index_facts<engine_kind::segments, Geometry, Policy> facts_behind(
    const segment_index<Geometry, Policy>*);
template <class Geometry, search_policy Policy>
index_facts<engine_kind::rectangles, Geometry, Policy> facts_behind(
    const rectangle_index<Geometry, Policy>*);
template <class Geometry, search_policy Policy>
index_facts<engine_kind::boxes, Geometry, Policy> facts_behind(const box_index<Geometry, Policy>*);
template <class Geometry, search_policy Policy>
index_facts<engine_kind::fat_boxes, Geometry, Policy> facts_behind(
    const fat_box_index<Geometry, Policy>*);
template <class Geometry, search_policy Policy>
index_facts<engine_kind::shapes, Geometry, Policy> facts_behind(
    const shape_index<Geometry, Policy>*);
template <any_index Index>
auto facts_behind(const editable<Index>*) ->
    typename decltype(facts_behind(static_cast<const Index*>(nullptr)))::as_editable;

/// One of the five engines, or an `editable` one.
template <class Index>
concept library_index = requires(const Index* index) { detail::facts_behind(index); };

template <library_index Index>
using facts_of = decltype(detail::facts_behind(static_cast<const Index*>(nullptr)));

}  // namespace pairscope::detail
