#pragma once

#include <cerrno>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <system_error>

namespace find_pairs {

enum class exit_code {
  success = 0,
  bad_input = 1,
  bad_usage = 2,
  file_error = 3,
  too_large = 4,
  closed_pipe = 141,  // as a shell reports SIGPIPE
};

/// Ends the run with a message for the user, unless that is empty.
class failure : public std::runtime_error {
 public:
  failure(exit_code code, const std::string& message) : std::runtime_error(message), code_(code) {}

  [[nodiscard]] exit_code code() const noexcept { return code_; }

 private:
  exit_code code_;
};

inline std::string at_line(const std::string& source, std::size_t line) {
  return source + ", line " + std::to_string(line);
}

/// A fault in a text, from code that does not know which file the text came from.
class bad_line : public std::runtime_error {
 public:
  bad_line(std::size_t line, const std::string& cause) : std::runtime_error(cause), line_(line) {}

  [[nodiscard]] failure in(const std::string& source) const {
    return {exit_code::bad_input, at_line(source, line_) + ": " + what()};
  }

 private:
  std::size_t line_;
};

/// The failure of the C library call that has just set `errno`.
inline failure file_failure(const char* verb, const std::string& name) {
  const int cause = errno;
  return {
      cause == EPIPE ? exit_code::closed_pipe : exit_code::file_error,
      std::string("cannot ") + verb + " " + name + ": " + std::generic_category().message(cause)};
}

}  // namespace find_pairs
