#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "find_pairs/models/readers.hpp"
#include "find_pairs/read/scene_builder.hpp"

namespace find_pairs {

/// Adds faces or atoms to a scene, as the rows of a table. Members throw `bad_line`.
class model_rows {
 public:
  /// Every file of the format has the `usual` columns, though they may be empty. `more` are this
  /// file's own, and follow them.
  model_rows(const model_job& job, object_kind kind, std::vector<std::string> usual,
             std::span<const std::string> more);

  /// `read` appends an object's numbers and fills in its cells, or throws `bad_line`.
  void add(std::size_t line, const std::function<void(std::span<std::string_view>)>& read);

  [[nodiscard]] bool uses(std::size_t index) const;

  /// Notes each column that a flag names and that has no text.
  void finish() const;

 private:
  const model_job& job_;
  std::vector<std::string> headings_;
  scene_builder builder_;
  std::vector<std::string_view> cells_;
  std::vector<bool> has_text_;
};

}  // namespace find_pairs
