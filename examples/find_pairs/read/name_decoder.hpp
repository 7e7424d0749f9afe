#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "find_pairs/read/code_page.hpp"
#include "find_pairs/read/header.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// A row of a table, or the attributes of a map's feature.
struct row_cells {
  std::span<const std::string_view> cells;
  std::size_t line;
};

/// Reads names of objects, groups and layers as UTF-8. One that is not UTF-8 is taken for
/// Windows-1252, with a note on the first, unless the file's encoding is known.
class name_decoder {
 public:
  name_decoder(scene& objects, bool encoding_is_known)
      : objects_(objects), encoding_is_known_(encoding_is_known) {}

  /// Throws `bad_line`.
  std::string read(const row_cells& row, const column& source);

 private:
  scene& objects_;
  bool encoding_is_known_;
  std::optional<code_page> western_;
};

}  // namespace find_pairs
