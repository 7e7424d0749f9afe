#pragma once

// Writes and reads the sections that hold the objects of the axis-aligned engines: see
// docs/file-format.md. `write_objects` may `share` its argument's arrays, so they must stay alive
// while sections are written. `read_objects` fills an empty list, in the standard mode, and
// validates each object as a build would.

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "pairscope/detail/objects/box_store.hpp"
#include "pairscope/detail/storage/file_writer.hpp"
#include "pairscope/detail/storage/mapped_file.hpp"

namespace pairscope::detail {

/// Files without this section may have zeros in place of their void boxes.
template <wide_coordinate T, std::size_t D, bool AreSegments>
void vouch_for_voids(file_writer& file, const box_list<T, D, AreSegments>& list) {
  if (!list.touching && !list.has_lost_boxes) file.add("whole", std::array<std::uint64_t, 1>{1});
}

template <wide_coordinate T, std::size_t D, bool AreSegments>
void write_objects(file_writer& file, const box_list<T, D, AreSegments>& list) {
  vouch_for_voids(file, list);
  file.share("numbers", list.boxes);
}

/// A store that has kept only keys writes those if they are on a lattice, since the index saves
/// them anyway. Otherwise it recovers the coordinates from them.
template <wide_coordinate T, std::size_t D, bool AreSegments>
void write_objects(file_writer& file, const box_store<T, D, AreSegments>& store) {
  if (store.starts_rough()) return write_objects(file, store.objects());
  vouch_for_voids(file, store.objects());
  if (const auto origin = store.space().lattice_origin(); origin && !store.has_voids()) {
    file.add("origin", *origin);
    return file.share("steps", store.keys());
  }
  file.begin("numbers");
  for (std::size_t slot = 0; slot < store.keys().size(); ++slot) {
    const aabb<T, D> box = store[slot];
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

template <wide_coordinate T, std::size_t D, bool AreSegments>
void read_objects(const mapped_file& file, std::size_t count, box_list<T, D, AreSegments>& list) {
  buffer<aabb<T, D>>& boxes = list.boxes;
  if (file.find("origin")) {
    const auto origin = file.array<std::uint64_t>("origin", D);
    const auto steps = file.array<key_box<D>>("steps", count);
    boxes.reserve(count);
    for (const key_box<D>& each : steps) boxes.push_back(box_of_steps<T>(each, origin));
  } else {
    boxes.append(file.array<aabb<T, D>>("numbers", count));
  }
  const bool is_whole = file.find("whole").has_value();
  for (std::size_t at = 0; at < count; ++at) {
    const object_position where{input_set::only, at};
    require_valid(boxes[at], where);
    if (AreSegments && boxes[at].lo[0] != boxes[at].hi[0] && boxes[at].lo[1] != boxes[at].hi[1])
      where.reject("is a slanted segment");
    list.has_lost_boxes |= !is_whole && boxes[at] == aabb<T, D>{} && list.is_void(at);
  }
}

}  // namespace pairscope::detail
