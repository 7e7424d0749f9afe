#include "find_pairs/models/atom_builder.hpp"

#include <algorithm>
#include <utility>

#include "find_pairs/gemmi/gemmi_group.hpp"
#include "find_pairs/models/fields.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

enum atom_column : std::size_t {
  name_column,
  element_column,
  residue_column,
  chain_column,
  own_columns
};

bool is_letter(char byte) { return lower_case(byte) >= 'a' && lower_case(byte) <= 'z'; }

/// The first run of letters, as in "Fe" for "FE2+".
std::string symbol_in(std::string_view text) {
  const auto start = std::ranges::find_if(text, is_letter);
  std::string symbol = lower_case({start, std::find_if_not(start, text.end(), is_letter)});
  if (!symbol.empty()) symbol[0] = static_cast<char>(symbol[0] - 'a' + 'A');
  return symbol;
}

}  // namespace

atom_builder::atom_builder(const model_job& job, int angstrom_exponent,
                           std::span<const std::string> more)
    : job_(job),
      has_radii_(job.settings.kind == object_kind::balls),
      angstrom_exponent_(angstrom_exponent),
      rows_(job, has_radii_ ? object_kind::balls : object_kind::points3d,
            {"name", "element", "residue", "chain"}, more) {}

void atom_builder::add(std::size_t line, const std::function<void(atom_record&)>& read) {
  atom_record atom;
  std::string element;
  std::string residue_name;
  rows_.add(line, [&](std::span<std::string_view> cells) {
    read(atom);
    if (has_radii_ || rows_.uses(element_column)) element = element_of(atom, line);
    if (rows_.uses(residue_column)) residue_name = residue_of(atom);
    for (const literal& coordinate : vertex_in(atom.position, line))
      job_.objects.append(coordinate);
    if (has_radii_) job_.objects.append(radius_of(element, atom.name, line));
    cells[name_column] = atom.name;
    cells[element_column] = element;
    cells[residue_column] = residue_name;
    cells[chain_column] = atom.chain;
    std::ranges::copy(atom.more, cells.subspan(own_columns).begin());
    if (!atom.alternative.empty()) {
      job_.objects.note_once(
          "alternatives", line,
          "this atom has several positions; here and from here on, each is an object");
    }
  });
}

void atom_builder::finish() const { rows_.finish(); }

/// Without an element, "CA" is carbon in a protein, and calcium in a residue of that name.
std::string atom_builder::element_of(const atom_record& atom, std::size_t line) {
  if (const std::string symbol = symbol_in(atom.element); !symbol.empty()) return symbol;
  if (!atom.element.empty() && atom.element == atom.name) return std::string(atom.element);
  job_.objects.note_once("elements", line,
                         "no element is given, so here and from here on it is the first letter of "
                         "the atom's name, or the name of an ion");
  const std::string symbol = symbol_in(atom.name);
  return symbol == symbol_in(atom.residue_name) ? symbol : symbol.substr(0, 1);
}

/// Numbers start again when they outgrow their columns. So a residue that comes back and begins
/// with the same atom is another one.
std::string atom_builder::residue_of(const atom_record& atom) {
  if (atom.residue_name.empty() && atom.residue_number.empty()) return {};
  const std::string key = (atom.chain.empty() ? "" : std::string(atom.chain) + "/") +
                          std::string(atom.residue_name) + "/" + atom.residue_number;
  const std::string own = std::string(atom.name) + "/" + std::string(atom.alternative);
  const auto [entry, is_new] = residues_.try_emplace(key, residue{own, 0});
  residue& known = entry->second;
  if (std::exchange(last_residue_, key) != key && !is_new && known.first_atom == own)
    ++known.earlier_uses;
  return known.earlier_uses == 0 ? key : key + " #" + std::to_string(known.earlier_uses + 1);
}

const literal& atom_builder::radius_of(const std::string& element, std::string_view name,
                                       std::size_t line) {
  if (const auto known = radii_.find(element); known != radii_.end()) return known->second;
  const std::optional<int> hundredths = gemmi_tools().radius_of(element);
  if (!hundredths) {
    throw bad_line(line, "the atom " + excerpt(name) + " has no van der Waals radius, since " +
                             excerpt(element) + " is no element");
  }
  return radii_[element] =
             number_in(std::to_string(*hundredths) + "e" + std::to_string(angstrom_exponent_ - 2),
                       "the radius", line);
}

}  // namespace find_pairs
