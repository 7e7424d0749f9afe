#pragma once

// The options and tags that an index remembers from its build, so that it can be saved and built
// again.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "pairscope/detail/objects/pair_rules.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// The options that are saved with an index. They decide its contents, whatever the machine.
struct lasting_options {
  static lasting_options of(const options& settings) {
    return {settings.clearance,
            settings.cache_bytes_per_object,
            settings.block_size,
            settings.touching,
            settings.strict_polygons,
            settings.direct_joins,
            static_cast<bool>(settings.keep)};
  }

  /// Returns `settings` with these options in place of its own, and with no tags or clearances. Its
  /// `threads`, `memory_limit`, `progress` and `keep` stay.
  [[nodiscard]] options over(options settings) const {
    settings.clearance = clearance;
    settings.cache_bytes_per_object = cache_bytes_per_object;
    settings.block_size = block_size;
    settings.touching = touching;
    settings.strict_polygons = strict_polygons;
    settings.direct_joins = direct_joins;
    settings.tags = {};
    settings.clearances = {};
    return settings;
  }

  double clearance;
  std::size_t cache_bytes_per_object;
  std::size_t block_size;
  bool touching;
  bool strict_polygons;
  bool direct_joins;
  bool has_keep;
};

/// The objects' tags by slot, with an array for each field. An array that is not needed is empty,
/// such as `layers` if every object is on every layer.
struct tag_list {
  PAIRSCOPE_COLD static tag_list of(std::span<const object_tag> tags) {
    std::size_t with_group = 0;
    std::uint64_t common_layers = ~std::uint64_t{0};
    for (const object_tag& tag : tags) {
      with_group += tag.group ? 1U : 0U;
      common_layers &= tag.layers;
    }
    tag_list own;
    own.groups.resize(with_group > 0 ? tags.size() : 0);
    own.grouped.resize(with_group < own.groups.size() ? tags.size() : 0);
    own.layers.resize(~common_layers != 0 ? tags.size() : 0);
    for (std::size_t at = 0; at < own.groups.size(); ++at)
      own.groups[at] = tags[at].group.value_or(0);
    for (std::size_t at = 0; at < own.grouped.size(); ++at)
      own.grouped[at] = tags[at].group ? 1 : 0;
    for (std::size_t at = 0; at < own.layers.size(); ++at) own.layers[at] = tags[at].layers;
    return own;
  }

  [[nodiscard]] bool empty() const { return groups.empty() && layers.empty(); }

  [[nodiscard]] flat_tag operator[](std::size_t slot) const {
    const bool has_group = !groups.empty() && (grouped.empty() || grouped[slot] != 0);
    return {has_group ? groups[slot] : 0, layers.empty() ? ~std::uint64_t{0} : layers[slot],
            has_group};
  }

  void fields(field_visitor auto& visit) const { visit(groups, grouped, layers); }

  buffer<std::uint64_t> groups;
  buffer<std::uint8_t> grouped;  ///< Whether each object has a group, if only some do.
  buffer<std::uint64_t> layers;
};

}  // namespace pairscope::detail
