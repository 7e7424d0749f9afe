// This file is C++17, so it includes little of the tool.

#include "find_pairs/gemmi/gemmi_group.hpp"

#include <cmath>
#include <stdexcept>

#include <gemmi/cif.hpp>
#include <gemmi/elem.hpp>

#include "find_pairs/failure.hpp"

namespace find_pairs {
namespace {

namespace cif = gemmi::cif;

cif::Document parsed(std::string_view text) {
  try {
    return cif::read_memory(text.data(), text.size(), "CIF");
  } catch (const tao::pegtl::parse_error& error) {
    throw bad_line(error.positions().front().line,
                   "the CIF text is damaged or cut short: " + std::string(error.message()));
  } catch (const std::runtime_error& error) {
    throw bad_line(1, std::string("the CIF text is damaged or cut short: ") + error.what());
  }
}

cif::Table sites_in(cif::Block& block) {
  return block.find(
      "_atom_site.",
      {"Cartn_x", "Cartn_y", "Cartn_z", "?auth_atom_id", "?label_atom_id", "?type_symbol",
       "?auth_asym_id", "?label_asym_id", "?auth_comp_id", "?label_comp_id", "?auth_seq_id",
       "?label_seq_id", "?pdbx_PDB_ins_code", "?label_alt_id", "?pdbx_PDB_model_num"});
}

cif_site site_in(const cif::Table::Row& row) {
  const auto text = [&](std::size_t at) { return row.has(at) ? cif::as_string(row[at]) : ""; };
  const auto either = [&](std::size_t at) { return text(row.has2(at) ? at : at + 1); };
  return {row[0],   row[1],    row[2],    either(3),
          text(5),  either(6), either(8), either(10) + text(12),
          text(13), text(14)};
}

cif_summary read_sites(std::string_view text, const std::function<void(const cif_site&)>& visit) {
  cif::Document document = parsed(text);
  cif_summary summary;
  bool has_atoms = false;
  for (cif::Block& block : document.blocks) {
    cif::Table sites = sites_in(block);
    if (sites.length() == 0) continue;
    summary.has_more_blocks = has_atoms;
    if (has_atoms) break;
    has_atoms = true;
    for (const cif::Table::Row& row : sites) visit(site_in(row));
    summary.ends_with_atoms =
        &block == &document.blocks.back() && sites.loop_item == &block.items.back();
    const std::array names{"length_a",    "length_b",   "length_c",
                           "angle_alpha", "angle_beta", "angle_gamma"};
    for (std::size_t at = 0; at < names.size(); ++at)
      summary.cell[at] = cif::as_string(block.find_value(std::string("_cell.") + names[at]));
  }
  return summary;
}

std::optional<int> radius_of(const std::string& element) {
  if (element.empty() || element.size() > 3) return std::nullopt;
  const bool is_number = element.find_first_not_of("0123456789") == std::string::npos;
  const gemmi::Element found =
      is_number ? gemmi::Element(std::stoi(element)) : gemmi::Element(element);
  if (found == gemmi::El::X || (!is_number && element != found.name())) return std::nullopt;
  return static_cast<int>(std::lround(100 * found.vdw_r()));
}

}  // namespace

constexpr gemmi_group_members gemmi_group{read_sites, radius_of};

}  // namespace find_pairs
