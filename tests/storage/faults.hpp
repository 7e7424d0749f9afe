#pragma once

// What the tests of faulty files and of the file system share.

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "fixtures/compiled_indexes.hpp"
#include "fixtures/saved_files.hpp"
#include "fixtures/user_types.hpp"
#include "pairscope/storage.hpp"

namespace faults {

using namespace pairscope;
using namespace saved_files;
namespace fs = std::filesystem;

using box = user::box<double>;
using rectangles = rectangle_index<box>;

/// Each meets the next.
inline std::vector<box> chain(std::size_t count) {
  std::vector<box> boxes(count);
  for (std::size_t at = 0; at < count; ++at) {
    const auto left = static_cast<double>(at);
    boxes[at] = {{left, 0}, {left + 1.5, 1}};
  }
  return boxes;
}

/// The message of the error of that type, or nothing.
template <class Error, class Work>
std::string message_of(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

inline bool says(const std::string& message, const std::string& words) {
  return message.find(words) != std::string::npos;
}

}  // namespace faults
