// XYZ: a count, a comment, and the atoms. In extended XYZ the comment names the columns and a cell.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "find_pairs/models/atom_builder.hpp"
#include "find_pairs/models/fields.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t comment_line = 2;

/// The items of a key's value, which may be in quotes or brackets. The key is in lower case.
std::optional<std::vector<std::string_view>> items_under(std::string_view key,
                                                         std::string_view comment) {
  const std::string lower = " " + lower_case(comment);
  for (std::size_t at = 0; (at = lower.find(key, at + 1)) != std::string::npos;) {
    const std::size_t sign = lower.find_first_not_of(" \t", at + key.size());
    if ((lower[at - 1] != ' ' && lower[at - 1] != '\t') || sign == std::string::npos ||
        lower[sign] != '=')
      continue;
    std::string_view value =
        comment.substr(std::min(comment.find_first_not_of(" \t", sign), comment.size()));
    const std::string_view closer = value.starts_with("[[")   ? "]]"
                                    : value.starts_with('[')  ? "]"
                                    : value.starts_with('{')  ? "}"
                                    : value.starts_with('"')  ? "\""
                                    : value.starts_with('\'') ? "'"
                                                              : "";
    value = value.substr(0, closer.empty() ? value.find_first_of(" \t") : value.find(closer, 1));
    constexpr std::string_view marks = " \t,:\"'[]{";
    std::vector<std::string_view> items;
    for (std::size_t start = 0;
         (start = value.find_first_not_of(marks, start)) != std::string_view::npos;
         start += items.back().size())
      items.push_back(value.substr(start, value.find_first_of(marks, start) - start));
    return items;
  }
  return std::nullopt;
}

/// Which words of an atom's line hold what.
struct xyz_layout {
  std::optional<std::size_t> species = 0;
  std::size_t position = 1;
  std::optional<std::size_t> width;  ///< If the file states it.
  std::vector<std::string> headings;
  std::vector<std::size_t> cells;  ///< The word for each of those.
};

xyz_layout layout_under(std::string_view comment, const model_job& job) {
  xyz_layout layout;
  const auto items = items_under("properties", comment);
  if (!items || items->size() < 3) return layout;
  layout.species.reset();
  std::optional<std::size_t> position;
  std::vector<std::string> ignored;
  std::size_t width = 0;
  for (std::size_t at = 0; at + 3 <= items->size(); at += 3) {
    const std::string name = lower_case((*items)[at]);
    const std::size_t size = std::min<std::size_t>(
        count_in((*items)[at + 2], "the width of a property", comment_line), 1 << 20);
    if (name == "pos" && size == 3) {
      position = width;
    } else if (size == 1 && (name == "species" || (name == "z" && !layout.species))) {
      layout.species = width;
    } else if (size == 1 && name != "name" && name != "element" && name != "residue" &&
               name != "chain") {
      layout.headings.emplace_back((*items)[at]);
      layout.cells.push_back(width);
    } else {
      ignored.emplace_back((*items)[at]);
    }
    width += size;
  }
  if (!position || items->size() % 3 != 0)
    throw bad_line(comment_line,
                   "Properties must be triples such as species:S:1, with pos:R:3 among them");
  if (!ignored.empty()) job.note("these properties are ignored: " + listed(ignored));
  layout.position = *position;
  layout.width = width;
  return layout;
}

/// A direction that is not periodic gets a vector of zeros.
void read_lattice(std::string_view comment, scene& objects) {
  const auto lattice = items_under("lattice", comment);
  if (!lattice) return;
  const auto repeats = items_under("pbc", comment);
  if (lattice->size() != 9 || (repeats && repeats->size() != 3))
    return objects.note(comment_line,
                        "Lattice needs nine numbers and pbc three flags, so the cell is ignored");
  for (std::size_t at = 0; at < 9; ++at) {
    const bool is_open = repeats && (*repeats)[at / 3].find_first_of("Ff0") == 0;
    objects.cell.push_back(is_open ? literal()
                                   : number_in((*lattice)[at], "the lattice's", comment_line));
  }
}

void read_xyz_atom(const word_lines& line, const xyz_layout& layout, std::size_t width,
                   atom_record& atom) {
  const auto words = line.words();
  if (words.size() != width || width < layout.position + 3) {
    throw bad_line(line.line(), "the atom has " + counted(words.size(), "value", "values") +
                                    ", but should have " +
                                    std::to_string(std::max(width, layout.position + 3)));
  }
  std::ranges::copy(words.subspan(layout.position, 3), atom.position.begin());
  if (layout.species) atom.name = atom.element = words[*layout.species];
  for (const std::size_t word : layout.cells) atom.more.push_back(words[word]);
}

}  // namespace

void read_xyz(const model_job& job) {
  word_lines lines(job.file.bytes);
  lines.next_even_if_blank();
  const std::size_t count = count_in(lines.text_from(0), "the count of atoms", 1);
  lines.next_even_if_blank();
  const xyz_layout layout = layout_under(lines.text(), job);
  read_lattice(lines.text(), job.objects);
  atom_builder atoms(job, 0, layout.headings);
  for (std::size_t at = 0; at < count; ++at) {
    next_of(lines, at, count, "atoms");
    const std::size_t width = layout.width.value_or(lines.words().size());
    if (!layout.width && width > 4)
      job.objects.note_once("values", lines.line(),
                            "the values after z are ignored, here and from here on");
    atoms.add(lines.line(), [&](atom_record& atom) { read_xyz_atom(lines, layout, width, atom); });
  }
  atoms.finish();
  if (!lines.next()) return note_open_end(job);
  if (!std::ranges::all_of(lines.text_from(0), is_digit)) {
    throw bad_line(lines.line(), excerpt(lines.text()) + " follows the " +
                                     counted(count, "atom", "atoms") +
                                     " that the file counts, and begins no frame");
  }
  job.objects.note(lines.line(), "only the first frame is read, so all from here on is ignored");
}

}  // namespace find_pairs
