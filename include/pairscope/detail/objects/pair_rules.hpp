#pragma once

// Applies `options::tags` and `options::keep`, the two rules by which a user excludes pairs, as
// filters on batches of pairs. For the dense core, tags are handled in `core_parts.hpp`.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <span>
#include <stdexcept>

#include "pairscope/detail/simd/lanes.hpp"
#include "pairscope/detail/support/arithmetic_mode.hpp"
#include "pairscope/detail/support/memory.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

using keep_rule = decltype(options::keep);

[[noreturn]] PAIRSCOPE_COLD inline void reject_count(const char* what, std::size_t given,
                                                     std::size_t objects) {
  std::array<char, 160> message{};
  std::snprintf(message.data(), message.size(),
                "pairscope: options::%s has %zu %s for %zu objects; give one for each, or none",
                what, given, what, objects);
  fail(std::invalid_argument(message.data()));
}

/// Throws unless there are as many of the option `what` as there are objects, or none.
inline void require_one_each(const char* what, std::size_t given, std::size_t objects) {
  if (given != 0 && given != objects) reject_count(what, given, objects);
}

inline void require_tags(std::span<const object_tag> tags, std::size_t objects) {
  require_one_each("tags", tags.size(), objects);
}

/// An `object_tag` as plain integers, so that two can be compared without a branch.
struct flat_tag {
  static flat_tag of(const object_tag& tag) {
    return {tag.group.value_or(0), tag.layers, tag.group.has_value()};
  }

  [[nodiscard]] object_tag plain() const {
    return {has_group != 0 ? std::optional(group) : std::nullopt, layers};
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool allows(const flat_tag& other) const {
    const std::uint64_t differences = (group ^ other.group) | ((has_group & other.has_group) ^ 1);
    return std::min(differences, layers & other.layers) != 0;
  }

  std::uint64_t group;
  std::uint64_t layers;
  std::uint64_t has_group;
};

/// Moves the pairs that the user's `keep` accepts to the front, and returns their number. `ids_of`
/// turns each pair into the ids that `keep` is given.
inline std::size_t keep_wanted(const keep_rule& keep, std::span<id_pair> pairs,
                               function_ref<id_pair(id_pair)> ids_of) {
  if (!keep) return pairs.size();
  const metered_scope users_code(nullptr);
  return in_users_mode([&] {
    return keep_passing(pairs, [&](id_pair pair) {
      const id_pair ids = ids_of(pair);
      return keep(ids.first, ids.second);
    });
  });
}

}  // namespace pairscope::detail
