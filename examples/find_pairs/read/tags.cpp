#include "find_pairs/read/tags.hpp"

#include <algorithm>
#include <charconv>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/decimal.hpp"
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

std::vector<column> tag_reader::begin(const headings& table) {
  group_ = table.named_by("--group", wanted_.group);
  layer_ = table.named_by("--layer", wanted_.layer);
  layer_mask_ = table.named_by("--layer-mask", wanted_.layer_mask);
  std::vector<column> used;
  for (const std::optional<column>& each : {group_, layer_, layer_mask_}) {
    if (each) used.push_back(*each);
  }
  return used;
}

pairscope::object_tag tag_reader::read(const row_cells& row, name_decoder& names, scene& objects) {
  pairscope::object_tag tag;
  if (group_ && !row.cells[group_->index].empty()) {
    tag.group = groups_.number_of(names.read(row, *group_), objects, row.line);
  }
  if (layer_ && !row.cells[layer_->index].empty()) {
    tag.layers = set_named(names.read(row, *layer_), objects, row.line);
  }
  if (layer_mask_ && !row.cells[layer_mask_->index].empty()) {
    const std::string_view cell = row.cells[layer_mask_->index];
    const std::optional<std::uint64_t> bits = parse_bits(cell);
    if (!bits) {
      throw bad_line(row.line, layer_mask_->name + " " + excerpt(cell) +
                                   " is not a mask of 64 bits, such as 5, 0x5 or 0b101; for "
                                   "names of layers, use --layer");
    }
    if (*bits == 0)
      objects.note_once(
          "no layer", row.line,
          "a mask of 0 is on no layer, and meets nothing; an empty cell is on every layer");
    tag.layers = *bits;
  }
  return tag;
}

std::uint64_t tag_reader::set_named(const std::string& cell, scene& objects, std::size_t line) {
  if (const auto known = set_of_cell_.find(cell); known != set_of_cell_.end()) return known->second;
  const std::vector<std::string> names = layer_names_in(cell);
  if (names.empty()) return pairscope::object_tag().layers;
  if (std::ranges::count(names, "") != 0) {
    throw bad_line(line, "the layers " + excerpt(cell) + " lack a name beside a + or in the list");
  }
  std::vector<std::uint64_t> layers;
  layers.reserve(names.size());
  for (const std::string& name : names) layers.push_back(layers_.number_of(name, objects, line));
  const std::uint64_t set = set_of_cell_[cell] = sets_.add(std::move(layers), cell, line);
  if (!in_every_cell_) in_every_cell_ = names;
  std::erase_if(*in_every_cell_,
                [&](const std::string& name) { return std::ranges::count(names, name) == 0; });
  return set;
}

std::optional<std::string> tag_reader::finish(std::span<scene* const> scenes) const {
  if (wanted_.layer) sets_.deal(scenes);
  if (set_of_cell_.size() < 2 || !in_every_cell_ || in_every_cell_->empty()) return std::nullopt;
  return "every object is on the layer " + excerpt(in_every_cell_->front()) +
         ", so --layer rules out no pair; a + parts two names";
}

}  // namespace find_pairs
