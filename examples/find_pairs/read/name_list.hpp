#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// Numbers the names of groups or of layers from 0. Names are compared exactly, so it notes the
/// first of each sort that its writer probably meant otherwise.
class name_list {
 public:
  /// `noun` is "group" or "layer".
  explicit name_list(std::string_view noun) : noun_(noun) {}

  std::uint64_t number_of(const std::string& name, scene& objects, std::size_t line);

  /// By number.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  void note_doubts(const std::string& name, scene& objects, std::size_t line);

  std::string noun_;
  std::unordered_map<std::string, std::uint64_t> numbers_;
  /// The first name of each `loosely` spelled form, for names that are not in that form themselves.
  std::unordered_map<std::string, std::string> respelled_;
};

}  // namespace find_pairs
