#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "find_pairs/maps/geojson_geometry.hpp"
#include "find_pairs/read/header.hpp"

namespace find_pairs {

/// The columns of a GeoJSON file: every property that any feature has, and the features' own ids.
class geojson_columns {
 public:
  explicit geojson_columns(std::span<const json_value> features);

  [[nodiscard]] std::span<const std::string> names() const { return names_; }

  /// The property `name`, if it names the features in spite of their ids. It does if those are
  /// mere row numbers: integers from 0 up, which many programs add unasked.
  [[nodiscard]] std::optional<std::string> name_before_ids() const;

  /// Fills in those cells of a feature. Returns a property that it has twice, if one is used.
  std::optional<std::string> fill(json_value feature, const geojson_members& own,
                                  std::span<const column> used, std::span<std::string> cells) const;

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::size_t> properties_;
  std::optional<std::size_t> id_column_;
  bool ids_are_row_numbers_ = true;
};

}  // namespace find_pairs
