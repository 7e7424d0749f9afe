#pragma once

// Seeds know nothing of tags, so the dense core is cut into parts in which tags allow every pair,
// and each part gets its own seed set. Groups are renumbered from 0, and any two of those numbers
// differ in some bit. For each layer and each bit, one part pairs the layer's objects whose group
// has that bit with those whose group lacks it; objects with no group count as group 0, and also
// get a part among themselves. A pair may be in several parts, and is *owned* by the part of its
// lowest shared layer and its lowest differing bit.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "pairscope/detail/objects/numbered_objects.hpp"
#include "pairscope/detail/objects/pair_rules.hpp"

namespace pairscope::detail {

/// Identifies a part by its layer and its bit of the group number.
struct part_name {
  std::uint64_t layer = 0;  ///< A mask with one bit set.
  std::uint32_t bit = 0;    ///< A mask with one bit set, or 0 for the objects with no group.
  bool owns_all = true;     ///< True if no earlier part can have any of this part's pairs.

  void fields(field_visitor auto& visit) const { visit(layer, bit, owns_all); }
};

/// The ranks of a part's objects: one list that pairs with itself, or two lists that pair with each
/// other.
struct part_members {
  std::array<buffer<std::uint32_t>, 2> sides;
  std::size_t side_count;

  /// Drops each object whose bounds meet those of no object on the other side. Where groups lie
  /// apart, that empties the part.
  template <std::size_t D, intersection_structure<D> Search>
  PAIRSCOPE_COLD void keep_near_others(const numbered_objects<D>& core) {
    for (std::size_t side = 0; side < 2 && side_count == 2; ++side) {
      buffer<key_box<D>> others;
      if (!sides[side].empty()) {
        for (const std::uint32_t number : sides[1 - side]) others.push_back(core.boxes[number]);
      }
      const Search search{std::span<const key_box<D>>(others)};
      const auto stop = [](std::uint32_t /*other*/) { return false; };
      sides[side].erase_if(
          [&](std::uint32_t number) { return !search.report(core.boxes[number], stop).stopped; });
    }
  }

  template <std::size_t D>
  [[nodiscard]] numbered_objects<D> taken_from(const numbered_objects<D>& core) const {
    numbered_objects<D> own;
    for (std::size_t side = 0; side < side_count; ++side) {
      std::size_t next = own.add_colour(sides[side].size());
      for (const std::uint32_t number : sides[side]) {
        own.boxes[next] = core.boxes[number];
        own.ids[next++] = core.ids[number];
      }
    }
    return own;
  }
};

/// Cuts the dense core into parts during a build, and filters each part's pairs during a query.
class core_parts {
 public:
  template <std::size_t D>
  PAIRSCOPE_NOINLINE void fit(const numbered_objects<D>& core, const input_sets& sets,
                              const options& settings) {
    sets_ = sets;
    keep_ = settings.keep;
    if (settings.tags.empty()) return;
    buffer<std::uint32_t> slots;
    core.for_each([&](std::uint32_t number) { slots.push_back(core.slot_of(number, sets)); });
    fit_tags(settings.tags, slots);
  }

  /// Restores the user's `keep` after loading, since a file cannot store it.
  void set_keep(const keep_rule& keep) { keep_ = keep; }

  [[nodiscard]] bool has_tags() const { return !tags_.empty(); }

  /// Whether a query must pass a part's pairs through `keep_owned`. The query `lists` pairs, or
  /// `counts` them, or with neither only asks whether there is one.
  [[nodiscard]] bool filters(part_name part, bool lists, bool counts) const {
    return keep_ || (has_tags() && (lists || (counts && !part.owns_all)));
  }

  /// Calls `visit` for each part that may own a pair, with its objects and its share of the step.
  template <std::size_t D, intersection_structure<D> Search>
  PAIRSCOPE_COLD void for_each(
      const numbered_objects<D>& core, const build_step& step,
      function_ref<void(part_name, numbered_objects<D>&&, const build_step&)> visit) const {
    PAIRSCOPE_ASSERT(has_tags());
    const std::size_t steps = lanes_in(layers_) * (bits_ + 1) * core.colour_count;
    std::size_t done = 0;
    for (std::uint64_t rest = layers_; rest != 0; rest &= rest - 1) {
      const std::uint64_t layer = lowest_bit(rest);
      std::array<buffer<std::uint32_t>, 2> on_layer;
      core.for_each([&](std::uint32_t number) {
        if ((tag_of(core, number).layers & layer) == 0) return;
        on_layer[core.colour_of(number)].push_back(number);
      });
      // Makes one part. Its first side has the objects with `(group & mask) == first_value`, and
      // its second those with `bit` flipped. With two sets, each side draws on one set.
      const auto offer = [&](std::uint32_t bit, std::uint32_t mask, std::uint32_t first_value) {
        part_members part{{}, bit != 0 ? 2 : core.colour_count};
        for (std::size_t side = 0; side < part.side_count; ++side) {
          const std::uint32_t value = side == 0 ? first_value : first_value ^ bit;
          for (const std::uint32_t number : on_layer[side % core.colour_count]) {
            if ((tag_of(core, number).group & mask) == value) part.sides[side].push_back(number);
          }
        }
        part.keep_near_others<D, Search>(core);
        const build_step share = step.share(done++, steps);
        part_name name{layer, bit};
        if (owns_some(name, part, core)) visit(name, part.taken_from(core), share);
        share.report(1);
      };
      if (some_have_no_group_) offer(0, ~std::uint32_t{0}, 0);
      for (std::uint32_t bit = 1; bit >> bits_ == 0; bit *= 2) {
        offer(bit, bit, 0);
        if (core.colour_count == 2) offer(bit, bit, bit);
      }
    }
  }

  /// Puts the ids of each pair in the order in which they are reported. Then moves the pairs that
  /// this part owns and `keep` accepts to the front, and returns their number.
  [[nodiscard]] PAIRSCOPE_NOINLINE std::size_t keep_owned(part_name part,
                                                          std::span<id_pair> pairs) const {
    if (has_tags()) {
      for (id_pair& pair : pairs) pair = sets_.pair_of(pair.first, sets_.slots_of(pair).second);
      pairs = pairs.first(keep_passing(pairs, [&](id_pair pair) {
        const core_tag a = tags_[pair.first];
        const core_tag b = tags_[sets_.slots_of(pair).second];
        return lowest_bit(a.layers & b.layers & layers_) == part.layer &&
               lowest_bit(a.group ^ b.group) == part.bit;
      }));
    }
    return keep_wanted(keep_, pairs, [](id_pair pair) { return pair; });
  }

  void fields(field_visitor auto& visit) const {
    visit(sets_, tags_, layers_, bits_, some_have_no_group_);
  }

 private:
  struct core_tag {
    std::uint64_t layers;
    std::uint32_t group;

    void fields(field_visitor auto& visit) const { visit(layers, group); }
  };

  static constexpr std::uint64_t lowest_bit(std::uint64_t bits) { return bits & (~bits + 1); }

  template <std::size_t D>
  [[nodiscard]] const core_tag& tag_of(const numbered_objects<D>& core, std::size_t number) const {
    return tags_[core.slot_of(number, sets_)];
  }

  /// Returns false if the tags prove that earlier parts own all of this part's pairs. Sets
  /// `name.owns_all` if they prove that earlier parts own none.
  template <std::size_t D>
  bool owns_some(part_name& name, const part_members& part, const numbered_objects<D>& core) const {
    std::array<core_tag, 2> any{};
    std::array<core_tag, 2> all{{{layers_, ~std::uint32_t{0}}, {layers_, ~std::uint32_t{0}}}};
    for (std::size_t side = 0; side < 2; ++side) {
      for (const std::uint32_t number : part.sides[side % part.side_count]) {
        const core_tag tag = tag_of(core, number);
        any[side] = {any[side].layers | tag.layers, any[side].group | tag.group};
        all[side] = {all[side].layers & tag.layers, all[side].group & tag.group};
      }
    }
    const auto is_earlier = [&](const std::array<core_tag, 2>& has,
                                const std::array<core_tag, 2>& lacks) {
      const std::uint32_t differing =
          (has[0].group & ~lacks[1].group) | (has[1].group & ~lacks[0].group);
      return (has[0].layers & has[1].layers & layers_ & (name.layer - 1)) != 0 ||
             (differing & (name.bit - 1)) != 0;
    };
    name.owns_all = !is_earlier(any, all);
    return !is_earlier(all, any);
  }

  PAIRSCOPE_COLD void fit_tags(std::span<const object_tag> all,
                               const buffer<std::uint32_t>& slots) {
    buffer<std::uint64_t> groups;
    // For each layer, the layers that all its objects are on.
    std::array<std::uint64_t, 64> always_with;
    always_with.fill(~std::uint64_t{0});
    std::uint64_t before = 0;
    for (const std::uint32_t slot : slots) {
      const auto& [group, layers] = all[slot];
      some_have_no_group_ |= !group;
      if (group && (groups.empty() || groups.back() != *group)) groups.push_back(*group);
      for (std::uint64_t rest = layers != before ? layers : 0; rest != 0;) {
        always_with[pop_lane(rest)] &= layers;
      }
      layers_ |= before = layers;
    }
    // A layer adds no pair if all its objects are also on one other layer that is still in use.
    for (std::size_t layer = 0; layer < always_with.size(); ++layer) {
      const std::uint64_t others = layers_ & ~(std::uint64_t{1} << layer);
      if ((always_with[layer] & others) != 0) layers_ = others;
    }

    // The heap functions compile faster than `std::sort` or their counterparts in `std::ranges`.
    std::uint64_t* const numbers = groups.data();
    std::make_heap(numbers, numbers + groups.size());
    std::sort_heap(numbers, numbers + groups.size());
    groups.resize(
        static_cast<std::size_t>(std::unique(numbers, numbers + groups.size()) - numbers));
    const std::size_t first = some_have_no_group_ ? 1 : 0;
    bits_ = static_cast<std::size_t>(std::bit_width(first + groups.size() - 1));
    tags_.resize(all.size(), {});
    for (const std::uint32_t slot : slots) {
      const std::optional<std::uint64_t> own = all[slot].group;
      const std::size_t number =
          own ? first + count_before(groups,
                                     [&, group = *own](std::uint64_t each) { return each < group; })
              : 0;
      tags_[slot] = {all[slot].layers, static_cast<std::uint32_t>(number)};
    }
  }

  input_sets sets_;
  keep_rule keep_;
  buffer<core_tag> tags_;  // by slot, and set only for the objects of the dense core
  std::uint64_t layers_ = 0;
  std::size_t bits_ = 0;
  bool some_have_no_group_ = false;
};

}  // namespace pairscope::detail
