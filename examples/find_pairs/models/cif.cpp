// mmCIF. gemmi parses it, and hands over each value as it is written.

#include <optional>
#include <string>

#include "find_pairs/gemmi/gemmi_group.hpp"
#include "find_pairs/models/atom_builder.hpp"
#include "find_pairs/models/crystal_cell.hpp"

namespace find_pairs {

void read_cif(const model_job& job) {
  atom_builder atoms(job);
  std::optional<std::string> first_model;
  std::size_t row = 0;
  const cif_summary rest = gemmi_tools().read_sites(job.file.bytes, [&](const cif_site& site) {
    job.objects.source.unit = "atom";
    if (!first_model) first_model = site.model;
    if (site.model != *first_model) {
      job.objects.note_once(
          "models", row,
          "only the first model is read, so this atom and those of all others are ignored");
    } else {
      atoms.add(row, [&](atom_record& atom) {
        atom = {{site.x, site.y, site.z}, site.name,           site.element,     site.chain,
                site.residue_name,        site.residue_number, site.alternative, {}};
      });
    }
    ++row;
  });
  if (row == 0) {
    job.reject(
        "this CIF file has no atoms with _atom_site.Cartn_x, Cartn_y and Cartn_z; it may be cut "
        "short, and a crystal in fractional coordinates must be saved as extended XYZ");
  }
  atoms.finish();
  const auto& [a, b, c, alpha, beta, gamma] = rest.cell;
  if (!a.empty()) set_crystal_cell({a, b, c, alpha, beta, gamma}, job);
  if (rest.has_more_blocks) job.note("only the first data block with atoms is read");
  // Nothing counts the atoms, but the archive's files close each table with a line that is "#".
  const std::string_view text = job.file.bytes;
  if (rest.ends_with_atoms && text[text.find_last_not_of(" \t\r\n")] != '#')
    job.note("no '#' follows the last atom, so the file may be cut short");
}

}  // namespace find_pairs
