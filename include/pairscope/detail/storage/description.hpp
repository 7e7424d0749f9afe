#pragma once

// The section "index" of a file. It records the type of the saved index, the sizes of its sets, its
// options, and the version and layout of its search structures. `load` reads it to decide whether
// it can use the file, and how.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "pairscope/detail/objects/build_record.hpp"
#include "pairscope/detail/storage/index_type.hpp"
#include "pairscope/detail/storage/mapped_file.hpp"

namespace pairscope::detail {

/// The section's contents, byte for byte.
struct description {
  static description of(const index_type& type, const input_sets& sets,
                        const lasting_options& settings, std::array<std::uint32_t, 2> id_counts,
                        std::uint64_t layout) {
    return {type,
            sets.count,
            {sets.sizes[0], sets.sizes[1]},
            {id_counts[0], id_counts[1]},
            settings.touching,
            settings.clearance,
            settings.strict_polygons,
            settings.has_keep,
            settings.cache_bytes_per_object,
            settings.block_size,
            settings.direct_joins,
            detail::search_version,
            layout};
  }

  static description of(const mapped_file& file) {
    const description own = file.array<description>("index", 1)[0];
    const auto [first, second] = own.set_sizes;
    file.require(
        (own.set_count == 2 || (own.set_count == 1 && second == 0 && own.id_counts[1] == 0)) &&
            first <= max_objects && second <= max_objects - first &&
            std::max(own.id_counts[0], own.id_counts[1]) <= nobody && is_finite(own.clearance) &&
            ordinal(own.clearance) >= 0,
        "index");
    return own;
  }

  [[nodiscard]] input_sets sets() const {
    input_sets both;
    for (std::size_t set = 0; set < set_count; ++set)
      both.add(static_cast<std::size_t>(set_sizes[set]));
    return both;
  }

  [[nodiscard]] lasting_options settings() const {
    const auto held = [](std::uint64_t size) {
      return static_cast<std::size_t>(
          std::min<std::uint64_t>(size, std::numeric_limits<std::size_t>::max()));
    };
    return {clearance,     held(cache_bytes_per_object), held(block_size),
            touching != 0, strict_polygons != 0,         direct_joins != 0,
            has_keep != 0};
  }

  index_type type;
  std::uint64_t set_count;
  std::array<std::uint64_t, 2> set_sizes;
  std::array<std::uint64_t, 2> id_counts;
  std::uint64_t touching;
  double clearance;
  std::uint64_t strict_polygons;
  std::uint64_t has_keep;
  std::uint64_t cache_bytes_per_object;
  std::uint64_t block_size;
  std::uint64_t direct_joins;
  std::uint64_t search_version;
  std::uint64_t layout;
};

static_assert(sizeof(description) == 18 * sizeof(std::uint64_t));

}  // namespace pairscope::detail
