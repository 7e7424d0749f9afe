#include "find_pairs/models/model_group.hpp"

#include "find_pairs/models/faces.hpp"

namespace find_pairs {

constexpr model_group models_group{append_face};

}  // namespace find_pairs
