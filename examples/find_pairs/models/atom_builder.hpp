#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/models/model_rows.hpp"

namespace find_pairs {

/// An atom's fields, less their padding. Those that a file lacks are empty.
struct atom_record {
  std::array<std::string_view, 3> position;
  std::string_view name;
  std::string_view element;
  std::string_view chain;
  std::string_view residue_name;
  std::string residue_number;          ///< With any insertion code.
  std::string_view alternative;        ///< Which of its positions this is, if it has several.
  std::vector<std::string_view> more;  ///< The cells of the file's own columns.
};

/// Adds atoms to a scene, as points or with --kind balls as balls. Members throw `bad_line`.
class atom_builder {
 public:
  /// An angstrom is `10^angstrom_exponent` in the file's unit.
  explicit atom_builder(const model_job& job, int angstrom_exponent = 0,
                        std::span<const std::string> more = {});

  /// `read` fills in the record, or throws `bad_line`.
  void add(std::size_t line, const std::function<void(atom_record&)>& read);

  void finish() const;

 private:
  std::string element_of(const atom_record& atom, std::size_t line);
  std::string residue_of(const atom_record& atom);
  const literal& radius_of(const std::string& element, std::string_view name, std::size_t line);

  /// The latest residue with some chain, name and number.
  struct residue {
    std::string first_atom;
    int earlier_uses;
  };

  const model_job& job_;
  bool has_radii_;
  int angstrom_exponent_;
  model_rows rows_;
  std::map<std::string, literal> radii_;
  std::map<std::string, residue> residues_;
  std::string last_residue_;
};

}  // namespace find_pairs
