#include "find_pairs/maps/geojson_columns.hpp"

#include <algorithm>
#include <concepts>

#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// A feature with no `properties` has its other members in their place.
template <std::invocable<const std::string&, json_value> Visit>
void for_each_property(json_value feature, const geojson_members& own, const Visit& visit) {
  const bool is_flat = own.properties.text.empty();
  if (is_flat ? own.foreign.empty() : own.properties.type() != json_type::object) return;
  for (json_cursor member(is_flat ? feature : own.properties); member.next();) {
    const std::string name = member.key().unquoted();
    const auto is_named = [&](std::string_view word) { return is_word(name, word); };
    constexpr std::array<std::string_view, 7> own_words{
        "type", "geometry", "geometries", "coordinates", "id", "crs", "bbox"};
    if (!is_flat || std::ranges::none_of(own_words, is_named)) visit(name, member.value());
  }
}

/// Equal values get equal texts, however they are spaced, escaped or padded with zeros.
std::string cell_text(json_value value, bool is_item = false) {
  using enum json_type;
  const json_type type = value.type();
  if (type == null) return is_item ? "null" : "";
  if (type == boolean) return is_word(value.text, "true") ? "1" : "0";
  if (type == number) return plain_number(value.text);
  std::string text;
  if (type == string) {
    if (!is_item) return value.unquoted();
    for (const char byte : value.unquoted())
      text.append(byte == '"' || byte == '\\' ? 1 : 0, '\\') += byte;
    return '"' + text + '"';
  }
  for (json_cursor item(value); item.next();) {
    if (!text.empty()) text += ',';
    if (type == object) text += cell_text(item.key(), true) + ':';
    text += cell_text(item.value(), true);
  }
  return value.text.front() + text + value.text.back();
}

}  // namespace

geojson_columns::geojson_columns(std::span<const json_value> features) {
  bool has_ids = false;
  for (const json_value feature : features) {
    const geojson_members own(feature);
    for_each_property(feature, own, [&](const std::string& name, json_value /*value*/) {
      if (properties_.try_emplace(name, names_.size()).second) names_.push_back(name);
    });
    if (own.id.type() == json_type::null) continue;
    has_ids = true;
    ids_are_row_numbers_ &= std::ranges::all_of(own.id.text, is_digit);
  }
  if (!has_ids) return;
  // Text ids stand in where the property `id` is missing. Row numbers could clash with its values.
  if (properties_.contains("id") && !ids_are_row_numbers_) {
    id_column_ = properties_.at("id");
    return;
  }
  id_column_ = names_.size();
  names_.emplace_back(std::ranges::count(names_, "id", plain_heading) == 0 ? "id" : "feature id");
}

std::optional<std::string> geojson_columns::name_before_ids() const {
  const auto name = std::ranges::find(names_, "name", plain_heading);
  if (!id_column_ || !ids_are_row_numbers_ || names_.back() != "id" || name == names_.end()) {
    return std::nullopt;
  }
  return *name;
}

std::optional<std::string> geojson_columns::fill(json_value feature, const geojson_members& own,
                                                 std::span<const column> used,
                                                 std::span<std::string> cells) const {
  if (used.empty()) return std::nullopt;
  const auto is_used = [&](std::size_t index) {
    return std::ranges::count(used, index, &column::index) != 0;
  };
  std::optional<std::string> repeated;
  for_each_property(feature, own, [&](const std::string& name, json_value value) {
    const std::size_t index = properties_.at(name);
    if (!is_used(index)) return;
    std::string text = cell_text(value);
    if (!cells[index].empty() && cells[index] != text) repeated = name;
    cells[index] = std::move(text);
  });
  if (id_column_ && is_used(*id_column_) && cells[*id_column_].empty()) {
    cells[*id_column_] = cell_text(own.id);
  }
  return repeated;
}

}  // namespace find_pairs
