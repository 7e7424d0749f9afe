// GRO: a title, a count, the atoms in fixed columns, and a box. The unit is the nanometre.

#include <array>

#include "find_pairs/models/atom_builder.hpp"
#include "find_pairs/models/fields.hpp"
#include "find_pairs/read/rows.hpp"

namespace find_pairs {
namespace {

void read_gro_atom(const word_lines& line, atom_record& atom) {
  constexpr std::size_t start = 20;
  const std::string_view text = line.text();
  // The coordinates are as wide as their decimal points are apart.
  const std::size_t first = text.find('.', start);
  const std::size_t second = text.find('.', first + 1);
  const std::size_t width = second - first;
  const bool is_aligned = first == start + 4 && second != std::string_view::npos &&
                          text.size() >= start + 3 * width && text[second + width] == '.';
  if (!is_aligned)
    throw bad_line(
        line.line(),
        "the atom's line is cut short, or its coordinates are not in the fixed columns of GRO");
  for (std::size_t axis = 0; axis < 3; ++axis)
    atom.position[axis] = trimmed(text.substr(start + axis * width, width));
  atom.residue_number = trimmed(text.substr(0, 5));
  atom.residue_name = trimmed(text.substr(5, 5));
  atom.name = trimmed(text.substr(10, 5));
}

void read_gro_box(word_lines& lines, scene& objects) {
  if (!lines.next()) throw bad_line(lines.line(), "the file is cut short: it ends before its box");
  const auto words = lines.words();
  if (words.size() != 3 && words.size() != 9)
    throw bad_line(lines.line(),
                   "after the atoms that the file counts, expected a box of three or nine numbers");
  constexpr std::array<std::size_t, 9> places{0, 4, 8, 1, 2, 3, 5, 6, 7};
  objects.cell.resize(9);
  for (std::size_t at = 0; at < words.size(); ++at)
    objects.cell[places[at]] = number_in(words[at], "the box's", lines.line());
}

}  // namespace

void read_gro(const model_job& job) {
  word_lines lines(job.file.bytes);
  lines.next_even_if_blank();
  if (!lines.next_even_if_blank())
    throw bad_line(1, "the file is cut short: it ends before its count of atoms");
  const std::size_t count = count_in(lines.text_from(0), "the count of atoms", 2);
  atom_builder atoms(job, -1);
  for (std::size_t at = 0; at < count; ++at) {
    next_of(lines, at, count, "atoms");
    atoms.add(lines.line(), [&](atom_record& atom) { read_gro_atom(lines, atom); });
  }
  read_gro_box(lines, job.objects);
  atoms.finish();
  if (lines.next())
    return job.objects.note(lines.line(),
                            "only the first frame is read, so all from here on is ignored");
  note_open_end(job);
}

}  // namespace find_pairs
