#include "find_pairs/read/layer_sets.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "find_pairs/read/json.hpp"
#include "find_pairs/read/rows.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

constexpr std::size_t layers_in_batch = 64;

std::vector<std::string> split_at(char mark, std::string_view text) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(mark, start), text.size());
    parts.emplace_back(trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::optional<std::vector<std::string>> json_list(std::string_view cell) {
  if (!cell.starts_with('[')) return std::nullopt;
  try {
    std::vector<std::string> names;
    for (json_cursor item(take_json(cell)); item.next();) {
      names.emplace_back(trimmed(item.value().unquoted()));
    }
    if (cell.empty()) return names;
  } catch (const bad_json&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// GDAL writes a list as "(2:top,bottom)" into formats that have none.
std::optional<std::vector<std::string>> counted_list(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  if (!cell.starts_with('(') || !cell.ends_with(')') || colon == std::string_view::npos) {
    return std::nullopt;
  }
  std::vector<std::string> names = split_at(',', cell.substr(colon + 1, cell.size() - colon - 2));
  if (cell == "(0:)") names.clear();
  if (cell.substr(1, colon - 1) != std::to_string(names.size())) return std::nullopt;
  return names;
}

}  // namespace

std::vector<std::string> layer_names_in(std::string_view cell) {
  std::optional<std::vector<std::string>> list = json_list(cell);
  if (!list) list = counted_list(cell);
  return list ? std::move(*list) : split_at('+', cell);
}

std::uint64_t layer_sets::add(std::vector<std::uint64_t> layers, std::string_view cell,
                              std::size_t line) {
  for (const std::uint64_t layer : layers) {
    while (parents_.size() <= layer) parents_.push_back(parents_.size());
    sizes_.resize(parents_.size(), 1);
    const std::uint64_t kept = family_of(layers.front());
    const std::uint64_t joining = family_of(layer);
    if (kept == joining) continue;
    parents_[joining] = kept;
    sizes_[kept] += sizes_[joining];
    if (sizes_[kept] <= layers_in_batch) continue;
    throw bad_table(line, "with " + excerpt(cell) +
                              ", rows that are on several layers join more than 64 of them "
                              "together; there may be any number if each row is on one, and a + "
                              "parts two names");
  }
  sets_.push_back(std::move(layers));
  return sets_.size() - 1;
}

std::uint64_t layer_sets::family_of(std::uint64_t layer) const {
  while (parents_[layer] != layer) layer = parents_[layer];
  return layer;
}

void layer_sets::deal(std::span<scene* const> scenes) const {
  constexpr std::uint32_t undealt = scene::every_batch;
  std::vector<std::uint32_t> batches(parents_.size(), undealt);  // of each family
  std::vector<std::uint64_t> bits(parents_.size());              // of each layer
  std::vector<std::size_t> bits_given;                           // in each batch
  std::size_t room = 0;                                          // in the last batch
  for (std::uint64_t layer = 0; layer < parents_.size(); ++layer) {
    const std::uint64_t family = family_of(layer);
    if (batches[family] == undealt) {
      if (room < sizes_[family]) {
        bits_given.push_back(0);
        room = layers_in_batch;
      }
      room -= sizes_[family];
      batches[family] = static_cast<std::uint32_t>(bits_given.size() - 1);
    }
    bits[layer] = std::uint64_t{1} << bits_given[batches[family]]++;
  }
  for (scene* objects : scenes) {
    if (bits_given.size() > 1) objects->batches.assign(objects->size(), scene::every_batch);
    for (std::size_t id = 0; id < objects->tags.size(); ++id) {
      std::uint64_t& mask = objects->tags[id].layers;
      if (mask == pairscope::object_tag().layers) continue;
      const std::vector<std::uint64_t>& layers = sets_[std::exchange(mask, 0)];
      for (const std::uint64_t layer : layers) mask |= bits[layer];
      if (bits_given.size() > 1) objects->batches[id] = batches[family_of(layers.front())];
    }
  }
}

}  // namespace find_pairs
