#include "find_pairs/read/name_list.hpp"

#include "find_pairs/read/geometry_cell.hpp"
#include "find_pairs/read/literal.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// One form for "F.Cu" and "f.cu", for "Level 1" and "level_1", and for "1", "01" and "1.0".
std::string loosely(const std::string& name) {
  if (parse_number(name).fault == nullptr) return plain_number(name);
  std::string loose = lower_case(name);
  for (const std::string_view space : {" ", "_", "\u00a0", "\u200b", "\u202f", "\ufeff"}) {
    for (std::size_t at = 0; (at = loose.find(space, at)) != std::string::npos;)
      loose.erase(at, space.size());
  }
  return loose;
}

/// Whether it has a combining accent, U+0300 to U+033F, as the file names of macOS do.
bool has_separate_accent(const std::string& name) { return name.find('\xcc') != std::string::npos; }

/// A spreadsheet writes a long id as 1.23457E+18.
bool is_shortened_number(const std::string& name) {
  const parsed_literal parsed = parse_finite_number(name);
  return parsed.fault == nullptr && parsed.value.nearest >= 1e11 &&
         name.find("E+") != std::string::npos;
}

}  // namespace

std::uint64_t name_list::number_of(const std::string& name, scene& objects, std::size_t line) {
  const auto [entry, is_new] = numbers_.try_emplace(name, numbers_.size());
  if (is_new) note_doubts(name, objects, line);
  return entry->second;
}

std::vector<std::string> name_list::names() const {
  std::vector<std::string> all(numbers_.size());
  for (const auto& [name, place] : numbers_) all[static_cast<std::size_t>(place)] = name;
  return all;
}

void name_list::note_doubts(const std::string& name, scene& objects, std::size_t line) {
  const auto note = [&](const std::string& topic, const std::string& doubt) {
    objects.note_once(noun_ + topic, line, "the " + noun_ + " " + excerpt(name) + " " + doubt);
  };
  const std::string loose = loosely(name);
  const auto twin = respelled_.find(loose);
  if (twin != respelled_.end() || (loose != name && numbers_.contains(loose))) {
    note("spelling", "is not the same as " +
                         excerpt(twin != respelled_.end() ? twin->second : loose) +
                         ", since names are compared exactly");
  } else if (loose != name) {
    respelled_.emplace(loose, name);
  }
  if (is_null(name) || is_word(name, "nan") || is_word(name, "n/a") || name == "#N/A") {
    note("null", "is a name like any other; only an empty cell rules out no pair");
  }
  if (is_shortened_number(name)) {
    note("digits",
         "looks like a long id that a spreadsheet has rounded, so several may now be one");
  }
  if (has_separate_accent(name)) {
    note("accent", "has an accent apart from its letter, so it differs from the usual spelling");
  }
  if (noun_ != "layer") return;
  const bool has_known_words = name.find(' ') != std::string::npos &&
                               numbers_.contains(name.substr(0, name.find(' '))) &&
                               numbers_.contains(name.substr(name.rfind(' ') + 1));
  if (name.find('*') != std::string::npos || is_word(name, "all")) {
    note("pattern",
         "is a name, and no pattern; list its layers with + between, or leave the cell empty for "
         "every layer");
  } else if (name.find_first_of(",;|&") != std::string::npos || has_known_words) {
    note("list", "is one name; if it is several, put + between them");
  }
}

}  // namespace find_pairs
