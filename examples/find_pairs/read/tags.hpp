#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <pairscope/options.hpp>

#include "find_pairs/read/headings.hpp"
#include "find_pairs/read/layer_sets.hpp"
#include "find_pairs/read/name_decoder.hpp"
#include "find_pairs/read/name_list.hpp"

namespace find_pairs {

/// The headings that --group, --layer and --layer-mask name.
struct tag_headings {
  std::optional<std::string> group = std::nullopt;
  std::optional<std::string> layer = std::nullopt;
  std::optional<std::string> layer_mask = std::nullopt;
};

/// A whole number below 2^64, in decimal, or in hexadecimal or binary after 0x or 0b.
std::optional<std::uint64_t> parse_bits(std::string_view text);

/// Reads the tags of one table after another, so that a name means the same in all. An empty cell
/// rules out no pair: it is no group, or every layer. Members throw `bad_line`.
class tag_reader {
 public:
  explicit tag_reader(tag_headings wanted) : wanted_(std::move(wanted)) {}

  [[nodiscard]] bool is_wanted() const {
    return wanted_.group || wanted_.layer || wanted_.layer_mask;
  }

  /// Returns the columns that it will read.
  std::vector<column> begin(const headings& table);

  /// With --layer, the tag's `layers` stand for a set of layers until `finish`.
  pairscope::object_tag read(const row_cells& row, name_decoder& names, scene& objects);

  /// To be called once all files are read. Returns a note if the layers rule out no pair.
  std::optional<std::string> finish(std::span<scene* const> scenes) const;

  /// By their numbers in the tags.
  [[nodiscard]] std::vector<std::string> group_names() const { return groups_.names(); }

 private:
  std::uint64_t set_named(const std::string& cell, scene& objects, std::size_t line);

  tag_headings wanted_;
  std::optional<column> group_;
  std::optional<column> layer_;
  std::optional<column> layer_mask_;
  name_list groups_{"group"};
  name_list layers_{"layer"};
  layer_sets sets_;
  std::unordered_map<std::string, std::uint64_t> set_of_cell_;
  std::optional<std::vector<std::string>> in_every_cell_;  // names of layers
};

}  // namespace find_pairs
