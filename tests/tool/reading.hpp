#pragma once

#include <string>
#include <vector>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/read_scene.hpp"

inline find_pairs::scene read(const std::string& bytes,
                              const find_pairs::read_settings& settings = {}) {
  return find_pairs::read_scene(bytes, "in.csv", settings);
}

inline std::vector<double> values_of(const find_pairs::scene& objects) {
  std::vector<double> values;
  values.reserve(objects.numbers.size());
  for (const find_pairs::number value : objects.numbers) values.push_back(value.nearest);
  return values;
}

/// The message with which the bytes are refused as bad input.
inline std::string refusal(const std::string& bytes,
                           const find_pairs::read_settings& settings = {}) {
  try {
    return "accepted " + std::to_string(read(bytes, settings).size()) + " objects";
  } catch (const find_pairs::failure& failed) {
    return failed.code() == find_pairs::exit_code::bad_input ? failed.what() : "wrong exit code";
  }
}
