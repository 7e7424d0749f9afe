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

#include "pairscope/detail/objects/numbered_objects.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

using keep_rule = decltype(options::keep);

[[noreturn]] PAIRSCOPE_COLD inline void reject_tags(std::size_t tags, std::size_t objects) {
  std::array<char, 128> message{};
  std::snprintf(message.data(), message.size(),
                "pairscope: options::tags has %zu tags for %zu objects; give one for each, or none",
                tags, objects);
  fail(std::invalid_argument(message.data()));
}

inline void require_tags(std::span<const object_tag> tags, std::size_t objects) {
  if (!tags.empty() && tags.size() != objects) reject_tags(tags.size(), objects);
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

/// Applies tags and `keep` while the pair cache is filled. Its pairs are pairs of ranks, with the
/// lower rank first.
template <std::size_t D>
class numbered_rules {
 public:
  numbered_rules(const numbered_objects<D>& objects, const input_sets& sets,
                 const options& settings, const build_step& step)
      : objects_(objects), keep_(settings.keep) {
    if (settings.tags.empty()) return;
    tags_.resize(objects.ids.size());
    step.for_each_item(tags_.size(), [&](std::size_t number) {
      tags_[number] = flat_tag::of(settings.tags[objects.slot_of(number, sets)]);
    });
  }

  [[nodiscard]] bool exist() const { return !tags_.empty() || keep_; }

  [[nodiscard]] std::size_t keep_allowed(std::span<id_pair> pairs) const {
    const auto tags_allow = [&](id_pair pair) {
      return tags_[pair.first].allows(tags_[pair.second]);
    };
    if (!tags_.empty()) pairs = pairs.first(keep_passing(pairs, tags_allow));
    return keep_wanted(keep_, pairs, [&](id_pair pair) { return objects_.ids_of(pair); });
  }

 private:
  const numbered_objects<D>& objects_;
  const keep_rule& keep_;
  buffer<flat_tag> tags_;  // by rank
};

}  // namespace pairscope::detail
