#include <array>
#include <cstddef>

#include "find_pairs/gemmi/gemmi_group.hpp"
#include "find_pairs/models/model_group.hpp"
#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {

const engine_group& group_of(group_name name) {
  constexpr std::array all{&planar_group, &spatial_group,  &shapes_group,
                           &solids_group, &periodic_group, &depths_group};
  return *all[static_cast<std::size_t>(name)];
}

const model_group& models() { return models_group; }

const gemmi_group_members& gemmi_tools() {
#if defined(FIND_PAIRS_HAS_GEMMI)
  return gemmi_group;
#else
  throw failure(exit_code::file_error,
                "mmCIF and the radii of atoms need gemmi, and find_pairs was built without it; "
                "install the packages gemmi-dev and tao-pegtl-dev, and build it again");
#endif
}

}  // namespace find_pairs
