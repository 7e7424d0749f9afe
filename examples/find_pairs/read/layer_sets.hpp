#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/read/scene.hpp"

// An index tells 64 layers apart, and a file may have any number. So the layers are dealt into
// batches of up to 64, each of which gets an index. Layers that one row is on stay in one batch.

namespace find_pairs {

/// The names in a cell: `top+bottom`, or a list as JSON, Python or GDAL writes it.
std::vector<std::string> layer_names_in(std::string_view cell);

/// The sets of layers that rows are on. Layers are numbered from 0, in the order in which they
/// come.
class layer_sets {
 public:
  /// Returns the set's number. Throws `bad_table` if rows now join more than 64 layers together.
  std::uint64_t add(std::vector<std::uint64_t> layers, std::string_view cell, std::size_t line);

  /// Turns the sets' numbers in the scenes' tags into masks, and gives each object its batch if
  /// there are several.
  void deal(std::span<scene* const> scenes) const;

 private:
  [[nodiscard]] std::uint64_t family_of(std::uint64_t layer) const;

  std::vector<std::vector<std::uint64_t>> sets_;
  // Layers that a chain of rows joins are a family. These are its union-find forest.
  std::vector<std::uint64_t> parents_;
  std::vector<std::size_t> sizes_;
};

}  // namespace find_pairs
