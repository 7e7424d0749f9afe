#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "find_pairs/read/code_page.hpp"
#include "find_pairs/read/scene.hpp"

namespace find_pairs {

/// Gives a scene its ids or names in UTF-8. One that is not UTF-8 is taken for Windows-1252, with a
/// note on the first, unless the file's encoding is known.
class label_reader {
 public:
  label_reader(scene& objects, bool encoding_is_known)
      : objects_(objects), encoding_is_known_(encoding_is_known) {}

  /// Throws `bad_line`.
  void append(std::string_view cell, std::size_t line);

 private:
  scene& objects_;
  bool encoding_is_known_;
  std::optional<code_page> western_;
};

}  // namespace find_pairs
