#include "find_pairs/models/ply_header.hpp"

#include <array>
#include <string_view>
#include <utility>

#include "find_pairs/models/fields.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

ply_type ply_type_named(std::string_view word, std::size_t line) {
  struct named_type {
    std::string_view name, other_name;
    ply_type type;
  };
  constexpr std::array<named_type, 8> all{{{"char", "int8", {1, 'i'}},
                                           {"uchar", "uint8", {1, 'u'}},
                                           {"short", "int16", {2, 'i'}},
                                           {"ushort", "uint16", {2, 'u'}},
                                           {"int", "int32", {4, 'i'}},
                                           {"uint", "uint32", {4, 'u'}},
                                           {"float", "float32", {4, 'f'}},
                                           {"double", "float64", {8, 'f'}}}};
  for (const auto& [name, other_name, type] : all) {
    if (word == name || word == other_name) return type;
  }
  throw bad_line(line, excerpt(word) + " is no type of PLY");
}

ply_encoding ply_encoding_named(std::string_view word, std::size_t line) {
  if (word == "ascii") return ply_encoding::text;
  if (word == "binary_little_endian") return ply_encoding::little_endian;
  if (word == "binary_big_endian") return ply_encoding::big_endian;
  throw bad_line(line, excerpt(word) + " is no format of PLY");
}

}  // namespace

ply_header read_ply_header(word_lines& lines, scene& objects) {
  if (!lines.next() || !is_word(lines.words()[0], "ply"))
    throw bad_line(lines.line(), "a PLY file begins with 'ply'");
  std::optional<ply_encoding> encoding;
  std::vector<ply_element> elements;
  while (lines.next()) {
    const auto words = lines.words();
    const std::size_t line = lines.line();
    const bool is_property = words[0] == "property" && !elements.empty();
    if (words[0] == "end_header" && encoding) return {*encoding, std::move(elements)};
    if (words[0] == "format" && words.size() == 3) {
      encoding = ply_encoding_named(words[1], line);
    } else if (words[0] == "element" && words.size() == 3) {
      elements.push_back({std::string(words[1]), count_in(words[2], "the count", line), {}});
    } else if (is_property && words.size() == 3) {
      elements.back().properties.push_back(
          {std::string(words[2]), ply_type_named(words[1], line), std::nullopt});
    } else if (is_property && words.size() == 5 && words[1] == "list") {
      elements.back().properties.push_back(
          {std::string(words[4]), ply_type_named(words[3], line), ply_type_named(words[2], line)});
    } else if (words[0] != "comment" && words[0] != "obj_info") {
      // Old versions of Blender leave out the keyword of their comment.
      if (!encoding || !elements.empty() || words[0] == "element" || words[0] == "property")
        throw bad_line(line, excerpt(lines.text()) + " does not belong here in a PLY header");
      objects.note_once("header", line, excerpt(lines.text()) + " is taken for a comment");
    }
  }
  throw bad_line(lines.line(), "the file is cut short: it ends before 'end_header'");
}

}  // namespace find_pairs
