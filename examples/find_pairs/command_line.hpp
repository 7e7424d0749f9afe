#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <pairscope/options.hpp>

#include "find_pairs/read/read_settings.hpp"

namespace find_pairs {

struct command {
  std::optional<std::string> file;
  std::optional<std::string> against;
  std::optional<std::string> svg;
  read_settings reading;
  layer_choice against_layer{"--against-layer"};
  bool strict = false;
  std::vector<literal> window;
  bool touching = true;
  literal clearance;
  tag_headings tags;
  bool gaps = false;
  bool count = false;
  bool explain = false;
  std::size_t memory_limit = pairscope::options().memory_limit;
};

/// The command, or the text that --help or --version asks for. Throws a `failure`.
std::variant<command, std::string> parse_command_line(const std::vector<std::string>& arguments);

/// Four or six numbers between commas or spaces. Throws a `failure`.
std::vector<literal> parse_window(std::string_view text);

}  // namespace find_pairs
