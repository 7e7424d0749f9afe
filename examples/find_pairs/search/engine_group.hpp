#pragma once

// The library's templates take most of the tool's compile time. They are instantiated in
// groups, in groups/, and the rest of the tool reaches them only through this interface. So a group
// can be left unbuilt until a file needs it.

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "find_pairs/search/pair_search.hpp"

namespace find_pairs {

/// The first four have two `engine_choice`s each, in their order.
enum class group_name { planar, spatial, shapes, solids, periodic, depths };

struct engine_group {
  /// Builds or loads the index of a plan. All but `depths` have it.
  std::unique_ptr<pair_search> (*index)(const question&, const index_plan&,
                                        const pairscope::options&) = nullptr;

  /// Measures any pieces of the group's dimension. Only `shapes` and `solids` have it.
  gap (*measure)(const question&, coordinate_type, piece, piece) = nullptr;

  /// Why the closed rings of a polygon or multi-polygon are not valid. Only `shapes` has it.
  std::optional<std::string> (*fault_in_rings)(const scene&, coordinate_type,
                                               std::span<const chain>) = nullptr;

  /// The multiples of the cell's vectors that bring the second piece nearest to the first. Only
  /// `periodic` has it.
  std::array<std::int64_t, 3> (*nearest_shift)(const question&, coordinate_type, piece,
                                               piece) = nullptr;

  /// Whether two pieces overlap by more than `min_depth`, and by how much. Only `depths` has them.
  bool (*is_deep)(const question&, coordinate_type, piece, piece) = nullptr;
  double (*depth)(const question&, coordinate_type, piece, piece) = nullptr;
};

/// It is in groups/linked.cpp for the whole tool, and in groups/on_demand.cpp for examples/run.
const engine_group& group_of(group_name name);

extern "C" const engine_group planar_group, spatial_group, shapes_group, solids_group,
    periodic_group, depths_group;

}  // namespace find_pairs
