#pragma once

// The library's templates take most of the tool's compile time. They are instantiated in four
// groups, in groups/, and the rest of the tool reaches them only through this interface. So a group
// can be left unbuilt until a file needs it.

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "find_pairs/search/pair_search.hpp"

namespace find_pairs {

/// Each has two `engine_choice`s, in their order.
enum class group_name { planar, spatial, shapes, solids };

struct engine_group {
  /// Builds or loads the index of a plan.
  std::unique_ptr<pair_search> (*index)(const question&, const index_plan&,
                                        const pairscope::options&);

  /// Measures any pieces of the group's dimension. Only `shapes` and `solids` have it.
  gap (*measure)(const question&, coordinate_type, piece, piece) = nullptr;

  /// Why the closed rings of a polygon or multi-polygon are not valid. Only `shapes` has it.
  std::optional<std::string> (*fault_in_rings)(const scene&, coordinate_type,
                                               std::span<const chain>) = nullptr;
};

/// It is in groups/linked.cpp for the whole tool, and in groups/on_demand.cpp for examples/run.
const engine_group& group_of(group_name name);

extern "C" const engine_group planar_group, spatial_group, shapes_group, solids_group;

}  // namespace find_pairs
