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

/// Where objects come from, and what its places are called: lines, or a map file's features.
struct origin {
  std::string name;
  std::string unit = "line";

  [[nodiscard]] std::string at(std::size_t line) const {
    return name + ", " + unit + " " + std::to_string(line);
  }
};

/// A fault in a text, from code that does not know which file the text came from.
class bad_line : public std::runtime_error {
 public:
  bad_line(std::size_t line, const std::string& cause, exit_code code = exit_code::bad_input)
      : std::runtime_error(cause), line_(line), code_(code) {}

  [[nodiscard]] failure in(const origin& source) const {
    return {code_, source.at(line_) + ": " + what()};
  }

 private:
  std::size_t line_;
  exit_code code_;
};

/// A fault that skipping the row would not mend, since it puts other rows in doubt too.
class bad_table : public bad_line {
 public:
  using bad_line::bad_line;
};

/// A text that passes one of the limits on its size.
class past_limit : public bad_table {
 public:
  past_limit(std::size_t line, const std::string& cause)
      : bad_table(line, cause, exit_code::too_large) {}
};

/// A fault in a file as a whole.
inline failure bad_file_in(const std::string& source, const std::string& cause) {
  return {exit_code::bad_input, source + ": " + cause};
}

/// The failure of the C library call that has just set `errno`.
inline failure file_failure(const char* verb, const std::string& name) {
  const int cause = errno;
  return {
      cause == EPIPE ? exit_code::closed_pipe : exit_code::file_error,
      std::string("cannot ") + verb + " " + name + ": " + std::generic_category().message(cause)};
}

}  // namespace find_pairs
