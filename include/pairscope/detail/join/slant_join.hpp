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

#include "pairscope/detail/join/join_client.hpp"
#include "pairscope/detail/join/rods.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

/// Finds O(m) *candidates* among m rods, in O(m log m) time. Rods that cross too often for that are
/// left together as a *knot*, and their owners are *crowded*. Every pair of owners that meet is a
/// candidate, or has two rods in one knot.
template <std::size_t D>
class slant_join {
 public:
  /// `may_pair` takes the owners of two rods that share a layer.
  slant_join(buffer<rod<D>> rods, std::size_t owners, function_ref<bool(id_pair)> may_pair)
      : is_crowded(owners, 0), may_pair_(may_pair) {
    divide(std::move(rods), 8, 96);
    std::ranges::sort(candidates);
    candidates.resize(
        static_cast<std::size_t>(std::ranges::unique(candidates).begin() - candidates.begin()));
  }

  /// Whether the knots have at most four pairs of rods for each test of two crowded owners that
  /// would fail, going by a sample. A pile is left alone, since its pairs can be taken in bulk.
  [[nodiscard]] bool is_worth_untying(function_ref<bool(id_pair)> meet) const {
    buffer<std::uint32_t> crowd = first_numbers(is_crowded.size());
    crowd.erase_if([&](std::uint32_t owner) { return is_crowded[owner] == 0; });
    constexpr std::size_t samples = 64;
    double failed = 0;
    for (std::size_t draw = 0; draw < samples && !crowd.empty(); ++draw) {
      const id_pair pair{crowd[scattered(draw, crowd.size())],
                         crowd[scattered(draw * draw + samples, crowd.size())]};
      failed += pair.first != pair.second && may_pair_(pair) && !meet(pair) ? 1 : 0;
    }
    const auto size = static_cast<double>(crowd.size());
    return failed >= 4 && pairs_in_knots_ < 4 * failed / samples * size * size / 2;
  }

  /// Visits once each further pair of owners that may meet in a knot, until `visit` returns false.
  /// After that no owner is crowded.
  void untie(function_ref<bool(id_pair)> visit) {
    const groups rods_of(is_crowded.size(), [&](const auto& add) {
      for (std::uint32_t at = 0; at < knotted_.size(); ++at) add(knotted_[at].owner, at);
    });
    std::ranges::fill(is_crowded, 0);
    buffer<std::uint32_t> last_partner(is_crowded.size(), ~0U);
    for (std::uint32_t owner = 0; owner < is_crowded.size(); ++owner) {
      for (const std::uint32_t at : rods_of[owner]) {
        const auto* const end = std::ranges::upper_bound(knot_starts_, std::size_t{at});
        join_steps += (end[0] - end[-1]) / sweep_lanes;
        for (const rod<D>& other : std::span(&knotted_[end[-1]], end[0] - end[-1])) {
          if (other.owner <= owner || last_partner[other.owner] == owner ||
              !may_pair(knotted_[at], other) || knotted_[at].misses(other))
            continue;
          last_partner[other.owner] = owner;
          const id_pair owners{owner, other.owner};
          if (!std::ranges::binary_search(candidates, owners) && !visit(owners)) return;
        }
      }
    }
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

  static id_pair owners_of(const rod<D>& a, const rod<D>& b) {
    return ordered_pair(a.owner, b.owner, pair_order::ascending);
  }

  [[nodiscard]] bool may_pair(const rod<D>& a, const rod<D>& b) const {
    return a.owner != b.owner && (a.layers & b.layers) != 0 && may_pair_(owners_of(a, b));
  }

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
    if (shared.layers == 0 && cut.pairs_left > 0.7) {
      sides = by_layers(rods, layers);
    } else if (cut.pairs_left < 1.3) {
      sides = by_plane(rods, cut);
    }
    const auto size = static_cast<double>(sides[0].size() + sides[1].size());
    growth *= static_cast<double>(rods.size()) / size;
    if (size == 0 || growth < 1 || cuts_left == 0) return compare_all(rods, cut.normal);
    rods = {};
    for (buffer<rod<D>>& side : sides) divide(std::move(side), growth, cuts_left - 1);
  }

  /// Tries the axes and a few of the rods' own normals, on a sample. Every other rod of the sample
  /// is a possible partner of the last, so that a pile of one set or group cannot fill it.
  [[nodiscard]] plane best_plane(std::span<const rod<D>> rods) const {
    constexpr std::size_t most_samples = 32;
    const bool is_large = rods.size() > 512;
    const std::size_t samples = is_large ? most_samples : 8;
    std::array<const rod<D>*, most_samples> drawn;
    for (std::size_t draw = 0, next = rods.size(); draw < samples; ++draw) {
      const std::size_t last = next + (draw % 2 == 1 && is_large ? rods.size() / 16 : 0);
      do {
        drawn[draw] = &rods[scattered(next++, rods.size())];
      } while (next <= last && !may_pair(*drawn[draw - 1], *drawn[draw]));
    }
    plane best{{}, 0, infinity};
    constexpr std::size_t own_turns = 2 * D - 1;
    for (std::size_t turn = 0; turn < own_turns + D && best.pairs_left > 0.55; ++turn) {
      point normal{};
      if (turn < own_turns) normal = drawn[turn]->normal_toward(drawn[turn + 3]->at(0.5));
      if constexpr (D == 3) {
        if (turn == 1 || turn == 3) normal = drawn[turn]->face_normal();
      }
      if (turn >= own_turns) normal[turn - own_turns] = 1;
      if (rods.size() <= few) return {normal, 0, 0};
      std::array<std::array<double, 2>, most_samples> shadows;
      std::array<double, most_samples> middles;
      for (std::size_t draw = 0; draw < samples; ++draw) {
        shadows[draw] = drawn[draw]->shadow(normal);
        middles[draw] = along(drawn[draw]->at(0.5), normal);
      }
      std::sort(middles.data(), middles.data() + samples);
      // The levels are the median, and then the tops of some rods. Those part shapes that fan out,
      // and a pile from its neighbours.
      for (std::size_t tried = 0; tried <= (is_large ? samples : 1); ++tried) {
        const double level =
            tried == 0 ? (middles[samples / 2 - 1] + middles[samples / 2]) / 2
                       : std::nextafter(shadows[(turn + tried - 1) % samples][1], infinity);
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

  /// Two buses that cross on different layers are parted by no plane. This halves the layers of the
  /// rods that are not on `all` of them.
  static std::array<buffer<rod<D>>, 2> by_layers(std::span<const rod<D>> rods, std::uint64_t all) {
    std::uint64_t half = 0;
    for (const rod<D>& each : rods) half |= each.layers != all ? each.layers : 0;
    for (int dropped = std::popcount(half) / 2; dropped > 0; --dropped) half &= half - 1;
    std::array<buffer<rod<D>>, 2> sides;
    for (rod<D> each : rods) {
      const std::uint64_t layers = each.layers;
      for (std::size_t side = 0; side < 2; ++side) {
        each.layers = layers & (side == 0 ? half : ~half);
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
        if (may_pair(own, rods[before]) && !own.misses(rods[before]))
          candidates.push_back(owners_of(own, rods[before]));
      }
      join_steps += at / sweep_lanes;
      is_sparse = candidates.size() - known <= few * rods.size();
    }
    if (is_sparse) return;
    candidates.resize(known);
    for (const rod<D>& each : rods) is_crowded[each.owner] = 1;
    knotted_.append(rods);
    knot_starts_.push_back(knotted_.size());
    pairs_in_knots_ += static_cast<double>(rods.size()) * static_cast<double>(rods.size()) / 2;
  }

  function_ref<bool(id_pair)> may_pair_;
  buffer<rod<D>> knotted_;
  buffer<std::size_t> knot_starts_{0};
  double pairs_in_knots_ = 0;
};

}  // namespace pairscope::detail
