#pragma once

// The join for a crowd of shapes whose bounds overlap far more often than they do: the tracks of a
// slanted bus, the triangles of a pipe, or contours. It cuts their `rod`s by planes that run along
// them, as a binary space partition does, until few are left together.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/join/column_plan.hpp"
#include "pairscope/detail/join/rods.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

/// Finds O(m) *candidates* among m rods, in O(m log m) time. Where the rods truly cross too often
/// for that, their owners become *crowded*. Every pair of owners that meet is a candidate, or both
/// are crowded.
template <std::size_t D>
class slant_join {
 public:
  /// `may_pair` takes the owners of two rods that share a layer and no mark.
  slant_join(buffer<rod<D>> rods, std::size_t owners, function_ref<bool(id_pair)> may_pair)
      : is_crowded(owners, 0), may_pair_(may_pair) {
    divide(std::move(rods), 8, 96);
    std::ranges::sort(candidates);
    candidates.resize(
        static_cast<std::size_t>(std::ranges::unique(candidates).begin() - candidates.begin()));
  }

  buffer<id_pair> candidates;
  buffer<std::uint8_t> is_crowded;

 private:
  using point = point_of<double, D>;
  static constexpr std::size_t few = 24;

  struct plane {
    point normal;
    double level;
    double pairs_left;  // as a share of those before
  };

  /// A rod on the plane goes to both sides. `growth` is how many times as many these may become.
  void divide(buffer<rod<D>> rods, double growth, int cuts_left) {
    join_steps += rods.size();
    if (rods.size() < 2) return;
    rod<D> shared = rods[0];
    std::uint64_t layers = 0;
    bool has_two_owners = false;
    for (const rod<D>& each : rods) {
      shared.marks &= each.marks;
      shared.layers &= each.layers;
      layers |= each.layers;
      has_two_owners |= each.owner != shared.owner;
    }
    if (shared.marks != 0 || !has_two_owners) return;
    const plane cut = best_plane(rods);
    if (rods.size() <= few) return compare_all(rods, cut.normal);

    std::array<buffer<rod<D>>, 2> sides;
    const std::uint64_t layer =
        shared.layers == 0 && cut.pairs_left > 0.7 ? std::bit_floor(layers) : 0;
    if (layer != 0 || cut.pairs_left < 1.3)
      sides = layer != 0 ? by_layer(rods, layer) : by_plane(rods, cut);
    const auto size = static_cast<double>(sides[0].size() + sides[1].size());
    growth *= static_cast<double>(rods.size()) / size;
    if (size == 0 || growth < 1 || cuts_left == 0) return compare_all(rods, cut.normal);
    rods = {};
    for (buffer<rod<D>>& side : sides) divide(std::move(side), growth, cuts_left - 1);
  }

  /// Tries the axes and a few of the rods' own normals, on a sample.
  static plane best_plane(std::span<const rod<D>> rods) {
    const std::size_t samples = rods.size() > 512 ? 32 : 8;
    const auto sample = [&](std::size_t draw) {
      return &rods[scattered(draw + rods.size(), rods.size())];
    };
    plane best{{}, 0, infinity};
    constexpr std::size_t own_turns = 2 * D - 1;
    for (std::size_t turn = 0; turn < own_turns + D && best.pairs_left > 0.55; ++turn) {
      point normal{};
      if (turn < own_turns) normal = sample(turn)->normal_toward(sample(turn + 3)->at(0.5));
      if constexpr (D == 3) {
        if (turn == 1 || turn == 3) normal = sample(turn)->face_normal();
      }
      if (turn >= own_turns) normal[turn - own_turns] = 1;
      if (rods.size() <= few) return {normal, 0, 0};
      std::array<std::array<double, 2>, 32> shadows;
      std::array<double, 32> middles;
      for (std::size_t draw = 0; draw < samples; ++draw) {
        shadows[draw] = sample(draw)->shadow(normal);
        middles[draw] = along(sample(draw)->at(0.5), normal);
      }
      std::sort(middles.data(), middles.data() + samples);
      // Shapes that fan out are parted by a plane through one of them, and not by its parallels.
      const double median = (middles[samples / 2 - 1] + middles[samples / 2]) / 2;
      for (const double level :
           {median, std::nextafter(sample(turn)->shadow(normal)[1], infinity)}) {
        std::array<double, 2> shares{};
        for (const auto& [low, high] : std::span(shadows).first(samples)) {
          shares[0] += low <= level ? 1 : 0;
          shares[1] += high >= level ? 1 : 0;
        }
        const double left = squared_length(shares) / static_cast<double>(samples * samples);
        if (left < best.pairs_left) best = {normal, level, left};
      }
    }
    return best;
  }

  static std::array<buffer<rod<D>>, 2> by_plane(std::span<const rod<D>> rods, const plane& cut) {
    const point opposite = way_between(cut.normal, point{});
    std::array<buffer<rod<D>>, 2> sides;
    for (buffer<rod<D>>& side : sides) side.reserve(rods.size() / 8 * 5);
    for (const rod<D>& each : rods) {
      const auto [low, high] = each.shadow(cut.normal);
      if (low <= cut.level) sides[0].push_back(each);
      if (high >= cut.level) sides[1].push_back(each);
      if (low > cut.level || high < cut.level) continue;
      sides[0].back().keep_below(cut.normal, cut.level);
      sides[1].back().keep_below(opposite, -cut.level);
    }
    return sides;
  }

  /// Two buses that cross on different layers are parted by no plane.
  static std::array<buffer<rod<D>>, 2> by_layer(std::span<const rod<D>> rods, std::uint64_t layer) {
    std::array<buffer<rod<D>>, 2> sides;
    for (rod<D> each : rods) {
      const std::uint64_t layers = each.layers;
      for (std::size_t side = 0; side < 2; ++side) {
        each.layers = layers & (side == 0 ? layer : ~layer);
        if (each.layers != 0) sides[side].push_back(each);
      }
    }
    return sides;
  }

  void compare_all(std::span<const rod<D>> rods, const point& normal) {
    const std::size_t known = candidates.size();
    std::array<std::array<double, 2>, 256> shadows;
    bool is_sparse = rods.size() <= shadows.size();
    for (std::size_t at = 0; at < rods.size() && is_sparse; ++at) {
      const rod<D>& own = rods[at];
      shadows[at] = own.shadow(normal);
      for (std::size_t before = 0; before < at; ++before) {
        if (std::max(shadows[at][0], shadows[before][0]) >
            std::min(shadows[at][1], shadows[before][1]))
          continue;
        const rod<D>& other = rods[before];
        const id_pair owners = ordered_pair(own.owner, other.owner, pair_order::ascending);
        if (own.owner != other.owner && (own.marks & other.marks) == 0 &&
            (own.layers & other.layers) != 0 && !own.misses(other) && may_pair_(owners))
          candidates.push_back(owners);
      }
      join_steps += at / sweep_lanes;
      is_sparse = candidates.size() - known <= few * rods.size();
    }
    if (is_sparse) return;
    candidates.resize(known);
    for (const rod<D>& each : rods) is_crowded[each.owner] = 1;
  }

  function_ref<bool(id_pair)> may_pair_;
};

/// A list of shapes that rods can cover.
template <class List>
concept rod_list =
    requires(const List& list, rod_maker<List::dimension>& maker) { maker.add(list[0]); };

/// Whether at most a quarter of a sample of the pairs whose keys meet are pairs of shapes. If the
/// sample has none, as in a pile of one group, there are no tests to save.
template <std::predicate<id_pair> KeysMeet, std::predicate<id_pair> Meet>
bool bounds_mislead(std::size_t count, const KeysMeet& keys_meet, const Meet& meet) {
  constexpr std::size_t samples = 16;
  std::size_t tested = 0;
  std::size_t meeting = 0;
  for (std::size_t draw = 0; draw < count && tested < samples && meeting <= samples / 4; ++draw) {
    const id_pair pair{static_cast<std::uint32_t>(draw),
                       static_cast<std::uint32_t>(scattered(draw * draw + 1, count))};
    if (pair.first == pair.second || !keys_meet(pair)) continue;
    ++tested;
    meeting += meet(pair) ? 1U : 0U;
  }
  return tested != 0 && meeting <= tested / 4;
}

/// A `join_client::thin_out` for the shapes that have these `positions` in a list.
template <rod_list List, std::size_t D = List::dimension>
PAIRSCOPE_NOINLINE void thin_out(const List& list, member_span positions,
                                 const thinning_rules<List::dimension>& rules,
                                 buffer<column_entry>& entries, join_outlet<D>& outlet) {
  const join_input<D>& input = outlet.input;
  const auto slot_at = [&](std::size_t at) { return entries[at] >> entry_bits; };
  const auto tag_at = [&](std::size_t at) {
    return flat_tag::of(rules.tags.empty() ? object_tag{} : rules.tags[slot_at(at)]);
  };
  const auto common_of = [&](id_pair pair) {
    return overlap(input.keys[slot_at(pair.first)], input.keys[slot_at(pair.second)]);
  };
  const auto may_pair = [&](id_pair pair) {
    return meets(common_of(pair), common_of(pair)) &&
           tag_at(pair.first).allows(tag_at(pair.second));
  };
  const auto meet = [&](id_pair pair) {
    return list.meet({positions[pair.first], positions[pair.second]});
  };
  if (rules.window == nullptr && !bounds_mislead(entries.size(), may_pair, meet)) return;

  // A rod must cost less than the tests that it saves, and the rods leave most of the memory alone.
  const std::size_t most =
      std::min(entries.size() * (entries.size() / 8), rules.memory_limit / 32 / sizeof(rod<D>));
  rod_maker<D> maker;
  for (std::uint32_t at = 0; at < entries.size(); ++at) {
    maker.begin(at, input.marks_of(entries[at]), tag_at(at).layers,
                list.clearances.covering(list.clearances.of(positions[at])));
    maker.add(list[positions[at]]);
    if (maker.rods.size() > most) return;
  }
  if (rules.window != nullptr) maker.keep_in(*rules.window);
  slant_join<D> join(std::move(maker.rods), entries.size(), may_pair);

  if (rules.wants_shallow_pairs) {
    join.candidates.resize(keep_passing(join.candidates, meet));
    buffer<key_box<D>> commons(join.candidates.size());
    std::ranges::transform(join.candidates, commons.begin(), common_of);
    const double depth = column_planner<D>::plan(commons.data(), {nullptr, commons.size()}).pairs;
    for (const auto [first, second] : join.candidates) {
      if (depth > 128 * static_cast<double>(commons.size()))
        join.is_crowded[first] = join.is_crowded[second] = 1;
    }
  }
  std::array<id_pair, 256> passed;
  std::span<id_pair> rest = join.candidates;
  rest = rest.first(keep_passing(rest, [&](id_pair pair) {
    return (join.is_crowded[pair.first] & join.is_crowded[pair.second]) == 0;
  }));
  for (id_pair& pair : rest)
    pair = ordered_pair(slot_at(pair.first), slot_at(pair.second), pair_order::ascending);
  for (; !rest.empty() && !outlet.stopped;
       rest = rest.subspan(std::min(rest.size(), passed.size())))
    outlet.send({passed.data(), 0}, rest.first(std::min(rest.size(), passed.size())));
  std::size_t at = 0;
  entries.erase_if([&](column_entry /*entry*/) { return join.is_crowded[at++] == 0; });
}

}  // namespace pairscope::detail
