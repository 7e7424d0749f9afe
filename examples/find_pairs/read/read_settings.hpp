#pragma once

#include <functional>
#include <optional>
#include <string>

#include "find_pairs/read/decimal_mark.hpp"
#include "find_pairs/read/model_formats.hpp"
#include "find_pairs/read/object_kind.hpp"
#include "find_pairs/read/tags.hpp"

namespace find_pairs {

/// Which layer of a map file is wanted, and the flag that says so.
struct layer_choice {
  std::string flag = "--file-layer";
  std::optional<std::string> name = std::nullopt;
};

/// What the user has said about a file.
struct read_settings {
  std::optional<object_kind> kind = std::nullopt;
  std::optional<decimal_mark> decimal = std::nullopt;
  std::optional<std::string> encoding = std::nullopt;  ///< A name for iconv.
  tag_reader* tags = nullptr;                          ///< Shared by the files of one question.
  std::optional<std::string> name_heading = std::nullopt;
  std::optional<std::string> geometry_heading = std::nullopt;
  std::optional<std::string> clearance_heading = std::nullopt;
  layer_choice layer = {};
  bool skip_invalid = false;
  std::function<void(double)> progress = nullptr;  ///< Is told the fraction read.
  /// Reads a mesh or a molecule. Without it, such a file is refused.
  scene (*read_model)(const model_file&, const read_settings&) = nullptr;
};

}  // namespace find_pairs
