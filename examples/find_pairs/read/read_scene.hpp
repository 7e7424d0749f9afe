#pragma once

#include <functional>
#include <optional>
#include <string>

#include "find_pairs/read/decimal_mark.hpp"
#include "find_pairs/read/scene.hpp"
#include "find_pairs/read/tags.hpp"

namespace find_pairs {

/// What the user has said about the files.
struct read_settings {
  std::optional<object_kind> kind = std::nullopt;
  std::optional<decimal_mark> decimal = std::nullopt;
  std::optional<std::string> encoding = std::nullopt;  ///< A name for iconv.
  tag_reader* tags = nullptr;                          ///< Shared by the files of one question.
};

/// The objects in a file's bytes. Throws a `failure` that names the source, the line and the cause,
/// rather than guess at what has two readings. `progress` is told the fraction read.
scene read_scene(std::string bytes, const std::string& source, const read_settings& settings = {},
                 const std::function<void(double)>& progress = nullptr);

}  // namespace find_pairs
