#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "find_pairs/read/scene.hpp"
#include "find_pairs/read/word_lines.hpp"

namespace find_pairs {

struct ply_type {
  std::size_t size;
  char form;  ///< 'i' for signed, 'u' for unsigned, and 'f' for floating point.
};

struct ply_property {
  std::string name;
  ply_type type;
  std::optional<ply_type> length_type;  ///< Only a list has one.
};

struct ply_element {
  std::string name;
  std::size_t count;
  std::vector<ply_property> properties;
};

enum class ply_encoding { text, little_endian, big_endian };

struct ply_header {
  ply_encoding encoding;
  std::vector<ply_element> elements;
};

/// Reads through "end_header", and gives the scene any note. Throws `bad_line`.
ply_header read_ply_header(word_lines& lines, scene& objects);

}  // namespace find_pairs
