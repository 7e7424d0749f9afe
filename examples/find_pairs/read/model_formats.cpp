#include "find_pairs/read/model_formats.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/foreign_formats.hpp"
#include "find_pairs/read/literal.hpp"
#include "find_pairs/read/word_lines.hpp"

namespace find_pairs {
namespace {

std::optional<model_format> format_by_name(const std::string& path) {
  using enum model_format;
  std::string name = lower_case(path);
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  for (const auto& [extension, format] : {std::pair{".stl", stl},
                                          {".obj", obj},
                                          {".ply", ply},
                                          {".off", off},
                                          {".pdb", pdb},
                                          {".cif", cif},
                                          {".gro", gro}}) {
    if (name.ends_with(extension)) return format;
  }
  return std::nullopt;
}

/// The line's words as a pattern: 'n' for a number, and 'w' for any other.
std::string pattern_of(const word_lines& line) {
  std::string pattern;
  for (const std::string_view word : line.words())
    pattern += parse_number(word).fault == nullptr ? 'n' : 'w';
  return pattern;
}

/// XYZ and GRO have no marks but a count of atoms, on the first line or the second.
std::optional<model_format> format_by_count(std::string_view opening) {
  word_lines lines(opening);
  std::array<std::string, 3> patterns;
  for (std::string& pattern : patterns) {
    if (lines.next_even_if_blank()) pattern = pattern_of(lines);
  }
  const bool has_three_numbers = patterns[2].find("nnn") != std::string::npos;
  if (has_three_numbers && patterns[1] == "n" && patterns[2].starts_with("ww"))
    return model_format::gro;
  if (has_three_numbers && patterns[0] == "n" && patterns[2].size() > 3) return model_format::xyz;
  if (has_three_numbers && patterns[1] == "n" && patterns[2].starts_with('w'))
    return model_format::gro;
  return std::nullopt;
}

}  // namespace

std::optional<model_format> binary_model_format(std::string_view bytes, const std::string& path) {
  if (bytes.starts_with("ply") &&
      bytes.substr(0, 4096).find("format binary") != std::string_view::npos)
    return model_format::ply;
  // An 80-byte title, a count of triangles, and 50 bytes for each.
  if (bytes.size() >= 84 && bytes.size() == 84 + 50 * little_endian(bytes.substr(80, 4)))
    return model_format::binary_stl;
  const std::string title = lower_case(bytes.substr(0, 80));
  const bool says_stl = title.starts_with("solid") || title.find("stl") != std::string::npos ||
                        format_by_name(path) == model_format::stl;
  // Some programs pad a solid's name with zero bytes, though they write text.
  const bool has_facets = lower_case(bytes.substr(0, 1024)).find("outer loop") != std::string::npos;
  if (says_stl && !has_facets && is_binary(bytes)) return model_format::binary_stl;
  return std::nullopt;
}

std::optional<model_format> text_model_format(std::string_view text, const std::string& path) {
  using enum model_format;
  const std::string_view opening = text.substr(0, 1 << 16);
  if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) return std::nullopt;
  if (const auto counted = format_by_count(opening)) return counted;
  word_lines lines(opening, '#');
  for (bool is_first = true; lines.next(); is_first = false) {
    const std::string word = lower_case(lines.words().front());
    const std::string pattern = pattern_of(lines);
    if (is_first && word == "ply") return ply;
    if (is_first && word.starts_with("data_")) return cif;
    if (is_first && word.starts_with("solid") &&
        lower_case(opening).find("end") != std::string::npos)
      return stl;
    if (is_first && is_off_keyword(word)) return off;
    if (word == "facet" && pattern == "wwnnn") return stl;
    if (word == "v" && pattern.starts_with("wnnn")) return obj;
    for (const std::string_view start : {"ATOM  ", "HETATM", "CRYST1", "HEADER    "}) {
      if (lines.text().starts_with(start) && lines.text().size() > 30) return pdb;
    }
  }
  return format_by_name(path);
}

bool is_off_keyword(std::string_view word) {
  const std::string lower = lower_case(word);
  const std::size_t start = std::min(lower.find_first_not_of("stcn4"), lower.size());
  return lower.substr(start, 3) == "off" && std::ranges::all_of(lower.substr(start + 3), is_digit);
}

}  // namespace find_pairs
