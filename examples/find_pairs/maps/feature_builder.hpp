#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/read/geometry_builder.hpp"
#include "find_pairs/read/scene_builder.hpp"

namespace find_pairs {

/// A scene with no features yet, whose places are called features.
scene empty_map(const std::string& source);

/// Adds the features of any map format to a scene, in order. Members throw a `failure`.
class feature_builder {
 public:
  /// `keys` are columns that the format adds by itself, which no note lists as unused.
  feature_builder(scene& objects, const read_settings& settings,
                  std::span<const std::string> fields, std::span<const column> keys = {});

  /// The columns whose cells are read. The rest need not be filled in.
  [[nodiscard]] std::span<const column> used_columns() const;

  /// Adds a feature. `read` gives it its geometry and fills in its cells, or throws `bad_line`.
  void add(const std::function<void(geometry_builder&, std::span<std::string>)>& read);

  void add_deleted();

 private:
  scene_builder& builder();

  scene& objects_;
  geometry_builder geometry_;
  std::optional<scene_builder> builder_;
  std::string missing_column_;  // why there is no builder
  std::vector<std::string> texts_;
  std::vector<std::string_view> cells_;
};

}  // namespace find_pairs
