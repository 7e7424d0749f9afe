#include "find_pairs/models/model_group.hpp"

#include <array>
#include <cstddef>

#include "find_pairs/models/faces.hpp"
#include "find_pairs/models/readers.hpp"

namespace find_pairs {
namespace {

scene read_model(const model_file& file, const read_settings& settings) {
  constexpr std::array readers{read_binary_stl, read_stl, read_obj, read_ply, read_off,
                               read_pdb,        read_cif, read_gro, read_xyz};
  scene objects;
  objects.source.name = file.source;
  objects.is_binary = false;
  try {
    readers[static_cast<std::size_t>(file.format)]({file, settings, objects});
  } catch (const bad_line& fault) {
    throw fault.in(objects.source);
  }
  return objects;
}

}  // namespace

constexpr model_group models_group{read_model, append_face};

}  // namespace find_pairs
