#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstddef>
#include <stdexcept>
#include <string>

#include "pairscope/detail/support/compiler.hpp"

namespace pairscope {

/// The input range that an object came from.
enum class input_set { only, first, second };

/// An object that no index can hold. The message gives its position and the cause.
class PAIRSCOPE_SHARED invalid_object : public std::invalid_argument {
 public:
  PAIRSCOPE_COLD invalid_object(input_set set, std::size_t position, const std::string& cause)
      : std::invalid_argument("pairscope: the object at position " + std::to_string(position) +
                              describe(set) + " " + cause),
        set_(set),
        position_(position),
        cause_length_(cause.size()) {}

  [[nodiscard]] input_set set() const noexcept { return set_; }
  [[nodiscard]] std::size_t position() const noexcept { return position_; }

  /// The end of the message, such as "has a NaN coordinate".
  [[nodiscard]] std::string cause() const {
    const std::string message = what();
    return message.substr(message.size() - cause_length_);
  }

 private:
  static const char* describe(input_set set) {
    if (set == input_set::only) return "";
    return set == input_set::first ? " of the first range" : " of the second range";
  }

  input_set set_;
  std::size_t position_;
  std::size_t cause_length_;
};

/// Thrown by a build whose `options::progress` returned `false`.
class PAIRSCOPE_SHARED build_cancelled : public std::runtime_error {
 public:
  build_cancelled() : std::runtime_error("pairscope: the progress callback cancelled the build") {}
};

/// A file that `load` cannot use: damaged, cut short, of another kind of index or of a newer
/// format. The message gives its path and the cause.
class PAIRSCOPE_SHARED bad_file : public std::runtime_error {
 public:
  bad_file(const std::string& path, const std::string& cause)
      : std::runtime_error("pairscope: " + path + " " + cause) {}
};

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
