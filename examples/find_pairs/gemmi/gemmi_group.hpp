#pragma once

// What the tool takes from the library gemmi. Like a group of engines, it can be left unbuilt until
// it is needed, and a tool that is built without gemmi lacks only this.

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace find_pairs {

/// A row of mmCIF's `_atom_site`. The author's names and numbers are preferred, as PDB has them.
struct cif_site {
  std::string x, y, z, name, element, chain, residue_name, residue_number, alternative, model;
};

struct cif_summary {
  std::array<std::string, 6> cell;  ///< Its lengths and angles, or empty texts.
  bool has_more_blocks = false;     ///< With atoms, that is.
  bool ends_with_atoms = false;
};

struct gemmi_group_members {
  /// Visits the atoms of the first block that has any. Throws `bad_line`.
  cif_summary (*read_sites)(std::string_view text, const std::function<void(const cif_site&)>&);

  /// The van der Waals radius, in hundredths of an angstrom, for a symbol or an atomic number.
  std::optional<int> (*radius_of)(const std::string& element);
};

/// It is defined beside `group_of`.
const gemmi_group_members& gemmi_tools();

extern "C" const gemmi_group_members gemmi_group;

}  // namespace find_pairs
