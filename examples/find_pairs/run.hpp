#pragma once

#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

#include "find_pairs/failure.hpp"

namespace find_pairs {

struct console {
  std::FILE* out;
  std::FILE* error;
  bool out_is_terminal = false;
  bool error_is_terminal = false;
  std::chrono::milliseconds progress_pause{250};
};

/// The whole tool. Every failure ends as a message and an exit code.
exit_code run(const std::vector<std::string>& arguments, const console& io);

}  // namespace find_pairs
