#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// Which pairs are wanted. All its numbers are in one unit, which need not be the files'.
struct question {
  scene first;
  std::optional<scene> against;
  std::vector<number> window;  ///< The low corner, then the high one. Empty for everywhere.
  bool touching = true;
  number clearance = {};
  std::int32_t unit = 0;                ///< 1 here is 10^unit in the files.
  bool is_rounded = false;              ///< Whether no unit makes integers of them.
  bool has_only_valid_polygons = true;  ///< And no collection of them. `screen` finds out.
  bool asks_for_hits = false;           ///< If so, `against` holds only the geometry of --hits.
  // Scaling changes only the values of these two.
  std::optional<literal> min_depth = {};
  std::vector<literal> cell = {};  ///< The periodic cell's vectors, one after another, or none.
  std::vector<std::string> group_names = {};  ///< By number, if they are to be printed or saved.

  [[nodiscard]] std::size_t dimension() const { return dimension_of(first.kind); }

  /// Whether an axis-aligned engine answers it, so that a clearance is along each axis.
  [[nodiscard]] bool is_aligned() const {
    return first.kind == second().kind && facts_of(first.kind).is_aligned;
  }

  /// Whether any object has a clearance of its own.
  [[nodiscard]] bool has_own_clearances() const {
    const auto is_positive = [](const literal& gap) { return gap.value.nearest > 0; };
    return std::ranges::any_of(first.clearances, is_positive) ||
           std::ranges::any_of(second().clearances, is_positive);
  }

  /// Whether it has more than 64 layers, and so needs several indexes.
  [[nodiscard]] bool has_batches() const {
    return !first.batches.empty() || !second().batches.empty();
  }

  /// Where the second object of a pair comes from.
  [[nodiscard]] const scene& second() const { return against ? *against : first; }

  [[nodiscard]] std::vector<const scene*> scenes() const {
    if (against) return {&first, &*against};
    return {&first};
  }

  [[nodiscard]] std::vector<scene*> scenes() {
    if (against) return {&first, &*against};
    return {&first};
  }
};

}  // namespace find_pairs
