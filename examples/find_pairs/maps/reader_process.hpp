#pragma once

#include <sys/types.h>

#include <cstdio>
#include <string_view>

namespace find_pairs {

/// A run of `find_pairs_gdal`: the program that FIND_PAIRS_GDAL names, or else the one beside this
/// program, or else the one on the PATH. As a process of its own, GDAL can be confined, cannot
/// crash the tool, and costs a table nothing.
class reader_process {
 public:
  reader_process();
  reader_process(const reader_process&) = delete;
  reader_process& operator=(const reader_process&) = delete;
  ~reader_process();

  [[nodiscard]] bool has_started() const { return id_ > 0; }

  /// A reader that has ended takes nothing, which shows in its answer.
  void send(std::string_view bytes);

  /// Ends the sending.
  std::FILE* answer();

  /// Waits for a reader that has closed its answer. Returns the signal that ended it, or 0.
  int wait();

 private:
  pid_t id_ = 0;
  std::FILE* channel_ = nullptr;
};

}  // namespace find_pairs
