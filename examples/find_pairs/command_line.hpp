#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <pairscope/options.hpp>

#include "find_pairs/read/read_settings.hpp"

namespace find_pairs {

/// Flags, and their values as they were typed. One that takes none has an empty one.
using flag_values = std::map<std::string, std::string>;

struct command {
  std::optional<std::string> file;
  std::optional<std::string> against;
  std::optional<std::string> svg;
  std::optional<std::string> hits;  ///< WKT.
  read_settings reading;
  layer_choice against_layer{"--against-layer"};
  bool strict = false;
  std::vector<literal> window;
  bool touching = true;
  literal clearance;
  std::optional<literal> min_depth;
  /// The vectors of --cell, one after another. They are none if it is to be the file's own.
  std::optional<std::vector<literal>> cell;
  tag_headings tags;
  bool by_group = false;
  bool clusters = false;
  bool gaps = false;
  bool count = false;
  bool explain = false;
  std::size_t memory_limit = pairscope::options().memory_limit;
  std::optional<std::string> save;
  bool trust = false;
  bool raw_names = false;
  flag_values index_flags;  ///< Those that decide what an index holds.
};

/// The command, or the text that --help or --version asks for. Throws a `failure`.
std::variant<command, std::string> parse_command_line(const std::vector<std::string>& arguments);

/// The command for a FILE that was saved with some flags. Throws a `failure` if its own contradict
/// them.
command with_saved_flags(command given, const flag_values& saved);

/// Throws a `failure` if a flag does not go with `index_flags`, which may come from a saved file.
void require_agreeing_flags(const command& given);

/// Four or six numbers between commas or spaces. Throws a `failure`.
std::vector<literal> parse_window(std::string_view text);

}  // namespace find_pairs
