#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "find_pairs/read/headings.hpp"
#include "find_pairs/read/name_decoder.hpp"
#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// What tables and maps have in common: each row gets an id, a name and a tag, and keeps its id
/// even if it is skipped. Members throw `bad_line`.
class scene_builder {
 public:
  /// Without `marks`, a clearance must have a decimal point.
  scene_builder(scene& objects, const read_settings& settings, const headings& table,
                bool encoding_is_known, decimal_mark_check* marks = nullptr);

  /// The columns of names, groups, layers and clearances.
  [[nodiscard]] std::span<const column> used_columns() const { return used_; }

  /// Notes each of the file's columns that is neither among those nor in `geometry`. So no size,
  /// height or angle is passed over in silence, whatever it is called.
  void note_unused_columns(const std::string& place, std::size_t count,
                           std::span<const column> geometry, const std::string& advice = "");

  /// Ends the object whose geometry has been appended.
  void end_object(const row_cells& row);

  /// Adds an object with no geometry, name or tag.
  void add_blank(std::size_t line);

  /// To be called with a fault in a row while it is being handled. It is thrown on, unless such
  /// rows are to be skipped.
  void skip_or_rethrow(const bad_line& fault, std::size_t line);

 private:
  literal clearance_in(const row_cells& row);
  void add(std::size_t line, std::string label, const pairscope::object_tag& tag,
           const literal& clearance);

  scene& objects_;
  const read_settings& settings_;
  name_decoder names_;
  std::span<const std::string> headings_;
  std::optional<column> label_;
  std::optional<column> clearance_;
  decimal_mark_check* marks_;
  std::vector<column> used_;
};

}  // namespace find_pairs
