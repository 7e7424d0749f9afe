// PDB, whose fields are in fixed columns.

#include <algorithm>
#include <string>

#include "find_pairs/models/atom_builder.hpp"
#include "find_pairs/models/crystal_cell.hpp"
#include "find_pairs/models/fields.hpp"
#include "find_pairs/read/rows.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// The records that hold no atom.
constexpr std::string_view other_pdb_records =
    " header obslte title split caveat compnd source keywds expdta nummdl mdltyp author revdat "
    "sprsde jrnl remark dbref dbref1 dbref2 seqadv seqres modres het hetnam hetsyn formul helix "
    "sheet turn ssbond link linkr cispep site cryst1 origx1 origx2 origx3 scale1 scale2 scale3 "
    "mtrix1 mtrix2 mtrix3 model anisou sigatm siguij ter endmdl conect master end ";

/// The text in those columns, which count from 1.
std::string_view pdb_field(const word_lines& line, std::size_t first, std::size_t last) {
  return trimmed(line.text().substr(std::min(first - 1, line.text().size()), last + 1 - first));
}

void read_pdb_atom(const word_lines& line, atom_record& atom) {
  if (line.text().front() != line.words().front().front() ||
      line.text().substr(0, 54).find('\t') != std::string_view::npos)
    throw bad_line(line.line(), "the atom's fields are not in the fixed columns of PDB");
  if (line.text().size() < 54)
    throw bad_line(line.line(), "the line is cut short before the end of z, in column 54");
  // A number that spills out of its columns would lose its sign or its last digit.
  const std::string_view after_z = line.text().substr(54, 1);
  if (!pdb_field(line, 30, 30).empty() || (!trimmed(after_z).empty() && line.text()[50] != '.'))
    throw bad_line(line.line(), "the coordinates are not in the columns 31 to 54");
  atom.position = {pdb_field(line, 31, 38), pdb_field(line, 39, 46), pdb_field(line, 47, 54)};
  atom.name = pdb_field(line, 13, 16);
  atom.alternative = pdb_field(line, 17, 17);
  atom.residue_name = pdb_field(line, 18, 21);
  atom.chain = pdb_field(line, 22, 22);
  atom.residue_number = pdb_field(line, 23, 27);
  atom.element = pdb_field(line, 77, 78);
}

}  // namespace

void read_pdb(const model_job& job) {
  atom_builder atoms(job);
  bool needs_end = false;
  bool is_in_model = false;
  bool has_ended = false;  // the first model, that is
  std::string record;
  word_lines lines(job.file.bytes);
  while (lines.next()) {
    record = lower_case(lines.words().front().substr(0, 6));
    if (record.starts_with("atom") || record == "hetatm") {
      if (has_ended) {
        job.objects.note_once(
            "models", lines.line(),
            "only the first model is read, so the atoms from here on are ignored");
      } else {
        atoms.add(lines.line(), [&](atom_record& atom) { read_pdb_atom(lines, atom); });
      }
    } else if (record == "cryst1" && !has_ended) {
      set_crystal_cell(
          {pdb_field(lines, 7, 15), pdb_field(lines, 16, 24), pdb_field(lines, 25, 33),
           pdb_field(lines, 34, 40), pdb_field(lines, 41, 47), pdb_field(lines, 48, 54)},
          job);
    } else if (record == "model" || record == "endmdl" || record == "end") {
      has_ended |= job.objects.size() > 0;
      is_in_model = record == "model";
      if (record == "end") needs_end = false;
    } else if (other_pdb_records.find(" " + record + " ") == std::string_view::npos) {
      job.objects.note_once(
          "records", lines.line(),
          excerpt(lines.text()) + " is no record of PDB, and is ignored like any other such line");
    }
    needs_end |= record == "header";
  }
  if (needs_end || is_in_model) {
    throw bad_line(lines.line(),
                   std::string("the file is cut short: it has ") +
                       (is_in_model ? "a MODEL but no ENDMDL" : "a HEADER but no END") +
                       "; if it is whole, add that line");
  }
  if (job.objects.size() == 0) job.reject("this PDB file has no ATOM or HETATM records");
  if (!has_ended) job.note("there is no END record, so the file may be cut short");
  atoms.finish();
}

}  // namespace find_pairs
