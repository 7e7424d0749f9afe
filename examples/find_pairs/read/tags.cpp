#include "find_pairs/read/tags.hpp"

#include <algorithm>
#include <charconv>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/decimal.hpp"
#include "find_pairs/read/rows.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {

std::optional<std::uint64_t> parse_bits(std::string_view text) {
  const std::string prefix = lower_case(text.substr(0, 2));
  if (prefix != "0x" && prefix != "0b") {
    const std::optional<decimal> value = scan_decimal(text);
    return value && value->exact ? magnitude_in(*value, 0) : std::nullopt;
  }
  std::uint64_t bits = 0;
  const char* const end = text.data() + text.size();
  const auto [past, fault] = std::from_chars(text.data() + 2, end, bits, prefix == "0x" ? 16 : 2);
  return past == end && fault == std::errc() ? std::optional(bits) : std::nullopt;
}

void tag_reader::begin(const headings& table) {
  group_ = table.named_by("--group", wanted_.group);
  layer_ = table.named_by("--layer", wanted_.layer);
  layer_mask_ = table.named_by("--layer-mask", wanted_.layer_mask);
}

pairscope::object_tag tag_reader::read(const row_cells& row, name_decoder& names) {
  pairscope::object_tag tag;
  if (group_ && !row.cells[group_->index].empty()) {
    tag.group = groups_.try_emplace(names.read(row, *group_), groups_.size()).first->second;
  }
  if (layer_ && !row.cells[layer_->index].empty()) {
    tag.layers = layers_named(names.read(row, *layer_), row.line);
  }
  if (layer_mask_ && !row.cells[layer_mask_->index].empty()) {
    const std::string_view cell = row.cells[layer_mask_->index];
    const std::optional<std::uint64_t> bits = parse_bits(cell);
    if (!bits) {
      throw bad_line(row.line, layer_mask_->name + " " + excerpt(cell) +
                                   " is not a mask of 64 bits, such as 5, 0x5 or 0b101; for "
                                   "names of layers, use --layer");
    }
    tag.layers = *bits;
  }
  return tag;
}

std::uint64_t tag_reader::layers_named(std::string_view cell, std::size_t line) {
  constexpr std::uint64_t most_layers = 64;
  std::uint64_t bits = 0;
  for (std::size_t start = 0; start <= cell.size();) {
    const std::size_t end = std::min(cell.find('+', start), cell.size());
    const std::string name(trimmed(cell.substr(start, end - start)));
    if (name.empty())
      throw bad_line(line, "the layers " + excerpt(cell) + " lack a name beside a +");
    const std::uint64_t number = layers_.try_emplace(name, layers_.size()).first->second;
    if (number == most_layers) {
      throw bad_table(line, "the layer " + excerpt(name) + " is the 65th, and there may be 64");
    }
    bits |= std::uint64_t{1} << number;
    start = end + 1;
  }
  return bits;
}

}  // namespace find_pairs
