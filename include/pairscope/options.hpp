#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>

namespace pairscope {

/// The most objects in one index, over both sets: four keys an object must fit in 31 bits.
inline constexpr std::size_t max_objects = (std::size_t{1} << 29) - 16;

/// What rules out an object's pairs: two objects of one group are no pair, nor are two that share
/// no layer.
struct object_tag {
  std::optional<std::uint64_t> group = std::nullopt;  ///< A net, a molecule, a building element.
  std::uint64_t layers = ~std::uint64_t{0};           ///< A bit for each layer that it is on.
};

/// What `hits` should assume of a shape that is not in the index.
struct probe {
  object_tag tag = {};   ///< Its group and layers.
  double clearance = 0;  ///< Its own, as in `options::clearances`.
};

/// How an index is built, and what its answers mean.
struct options {
  /// Whether objects that only touch are a pair. If not, their interiors must meet.
  bool touching = true;

  /// Every object counts as grown by half of this: along each axis for boxes and segments, in
  /// radius for disks.
  double clearance = 0;

  /// Threads for the build; 0 is all hardware threads. Neither the answers nor their order depend
  /// on it.
  unsigned threads = 1;

  /// The pair cache's budget, on average. 0 stores no pair.
  std::size_t cache_bytes_per_object = 1024;

  /// Bytes that the build may hold at once. It throws `std::length_error` rather than pass them.
  /// The default is 8 GiB, or half of a 32-bit address space.
  std::size_t memory_limit = std::size_t{1} << (sizeof(std::size_t) > 4 ? 33 : 31);

  /// Called on the building thread with the fraction done, which never falls and ends at 1.
  /// Returning `false` cancels the build with `build_cancelled`.
  std::function<bool(double)> progress = nullptr;

  /// In 3D, the number of boxes in a slab or cluster. A query tries O(block_size) boxes that may
  /// have no pair, and the index holds O(n^2 / block_size) copies. 0 chooses it from
  /// `memory_limit`.
  std::size_t block_size = 0;

  /// A tag for each object, or none at all. With two sets, the first range's tags come before the
  /// second's. Tags are copied during the build, and the pairs that they rule out cost a query
  /// nothing.
  std::span<const object_tag> tags = {};

  /// A rule for what tags cannot express: a pair is reported only if this returns true for its ids,
  /// in the order in which they would be reported. It must be pure, and safe to call from many
  /// threads, during the build and in queries.
  std::function<bool(std::uint32_t, std::uint32_t)> keep = nullptr;

  /// Whether `shape_index` refuses polygons that are not valid. If not, each is taken as drawn: its
  /// edges, and the points that its rings enclose an odd number of times.
  bool strict_polygons = true;

  /// Whether the objects of a window that holds only a few dozen may be tested against each other
  /// directly, which is quicker than finding seeds. No answer depends on it.
  bool direct_joins = true;

  /// A clearance for each object, or none at all, in the order of `tags`. A pair is judged as if
  /// `clearance` were the greatest of that option and its two objects' own. They are copied.
  std::span<const double> clearances = {};
};

}  // namespace pairscope
