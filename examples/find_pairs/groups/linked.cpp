#include <array>
#include <cstddef>

#include "find_pairs/models/model_group.hpp"
#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {

const engine_group& group_of(group_name name) {
  constexpr std::array all{&planar_group, &spatial_group, &shapes_group, &solids_group};
  return *all[static_cast<std::size_t>(name)];
}

const model_group& models() { return models_group; }

}  // namespace find_pairs
