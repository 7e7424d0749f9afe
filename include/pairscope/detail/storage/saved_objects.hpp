#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/detail/objects/box_store.hpp"
#include "pairscope/detail/objects/disk_set.hpp"
#include "pairscope/detail/objects/solid_set.hpp"
#include "pairscope/detail/storage/file_writer.hpp"
#include "pairscope/detail/storage/mapped_file.hpp"

// The lasting sections for boxes, round shapes and solids. `write_objects` takes what
// outlives the writer. `read_objects` fills an empty one, in the standard mode, and checks each
// object as a build would.

namespace pairscope::detail {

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

template <wide_coordinate T, std::size_t D>
void write_objects(file_writer& file, const buffer<aabb<T, D>>& boxes) {
  file.share("numbers", boxes);
}

/// Whole numbers in a short range are written as the keys that the index has anyway.
template <wide_coordinate T, std::size_t D, bool AreSegments>
void write_objects(file_writer& file, const box_store<T, D, AreSegments>& store) {
  if (store.starts_rough()) return write_objects(file, store.boxes());
  if (const auto origin = store.space().lattice_origin()) {
    file.add("origin", *origin);
    return file.share("steps", store.keys());
  }
  file.begin("numbers");
  for (const key_box<D>& keys : store.keys()) {
    const aabb<T, D> box = keys == no_keys<D> ? aabb<T, D>{} : store.space().box_with(keys);
    file.write(std::as_bytes(std::span(&box, 1)));
  }
}

template <wide_coordinate T, std::size_t D>
aabb<T, D> box_of_steps(const key_box<D>& steps, std::span<const std::uint64_t> origin) {
  using whole = std::conditional_t<std::floating_point<T>, std::int64_t, T>;
  aabb<T, D> box{};
  for (std::size_t axis = 0; axis < D && steps.lo[0] <= steps.hi[0]; ++axis) {
    const auto number = [&](std::int64_t halves) {
      return static_cast<T>(
          static_cast<whole>(origin[axis] + static_cast<std::uint64_t>(halves / 2)));
    };
    box.lo[axis] = number(steps.lo[axis]);
    box.hi[axis] = number(std::int64_t{steps.hi[axis]} + 1);
  }
  return box;
}

template <wide_coordinate T, std::size_t D>
void read_objects(const mapped_file& file, std::size_t count, buffer<aabb<T, D>>& boxes) {
  if (file.find("origin")) {
    const auto origin = file.array<std::uint64_t>("origin", D);
    const auto steps = file.array<key_box<D>>("steps", count);
    boxes.reserve(count);
    for (const key_box<D>& each : steps) boxes.push_back(box_of_steps<T>(each, origin));
  } else {
    boxes.append(file.array<aabb<T, D>>("numbers", count));
  }
  for (std::size_t at = 0; at < count; ++at) require_valid(boxes[at], {input_set::only, at});
}

/// For boxes that stand for segments.
template <wide_coordinate T>
void require_flat(const buffer<aabb<T, 2>>& boxes) {
  for (std::size_t at = 0; at < boxes.size(); ++at) {
    if (boxes[at].lo[0] != boxes[at].hi[0] && boxes[at].lo[1] != boxes[at].hi[1])
      object_position{input_set::only, at}.reject("is a slanted segment");
  }
}

template <stored_number S, std::size_t D>
void write_objects(file_writer& file, const disk_set<S, D>& disks) {
  file.share("numbers", disks.all());
}

template <stored_number S, std::size_t D>
void read_objects(const mapped_file& file, std::size_t count, disk_set<S, D>& disks) {
  const auto saved = file.array<stored_disk<S, D>>("numbers", count);
  disks.reserve(count);
  for (std::size_t at = 0; at < count; ++at) {
    require_point(saved[at].center, {input_set::only, at});
    require_radius(saved[at].radius, {input_set::only, at});
    disks.add(saved[at]);
  }
}

enum class saved_solid : std::uint8_t { triangle, ball, box };

template <stored_number S>
void write_objects(file_writer& file, const solid_set<S>& solids) {
  buffer<saved_solid> kinds(solids.size());
  file.begin("numbers");
  for (std::size_t at = 0; at < solids.size(); ++at) {
    file.write(std::as_bytes(std::span(solids[at].corners)));
    const bool is_ball = solids[at].kind == solid_kind::ball;
    kinds[at] = solids[at].is_flat() ? saved_solid::triangle
                                     : (is_ball ? saved_solid::ball : saved_solid::box);
  }
  file.add("kinds", kinds);
}

template <stored_number S>
void read_objects(const mapped_file& file, std::size_t count, solid_set<S>& solids) {
  const auto corners = file.array<std::array<point_of<S, 3>, 3>>("numbers", count);
  const auto kinds = file.array<saved_solid>("kinds", count);
  solids.reserve(count);
  for (std::size_t at = 0; at < count; ++at) {
    const object_position where{input_set::only, at};
    for (const point_of<S, 3>& corner : corners[at]) require_point(corner, where);
    const auto& [a, b, c] = corners[at];
    file.require(kinds[at] <= saved_solid::box, "kinds");
    if (kinds[at] == saved_solid::triangle) {
      solids.add(solid<S>::triangle(a, b, c), where);
    } else if (kinds[at] == saved_solid::ball) {
      require_radius(b[0], where);
      solids.add(solid<S>::ball(a, b[0]), where);
    } else {
      if (real_bounds<3>(as_real(a), as_real(b)).empty()) where.reject("is an inverted box");
      solids.add(solid<S>::box(a, b), where);
    }
  }
}

}  // namespace pairscope::detail
