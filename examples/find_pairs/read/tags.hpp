#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include <pairscope/options.hpp>

#include "find_pairs/read/headings.hpp"
#include "find_pairs/read/name_decoder.hpp"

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

  void begin(const headings& table);
  pairscope::object_tag read(const row_cells& row, name_decoder& names);

 private:
  using numbering = std::unordered_map<std::string, std::uint64_t>;

  std::uint64_t layers_named(std::string_view cell, std::size_t line);

  tag_headings wanted_;
  std::optional<column> group_;
  std::optional<column> layer_;
  std::optional<column> layer_mask_;
  numbering groups_;
  numbering layers_;
};

}  // namespace find_pairs
