#pragma once

#include <chrono>
#include <cstdio>
#include <string>

namespace find_pairs {

/// One line on a terminal that says how far long work has come. It leaves no trace.
class progress_line {
 public:
  using clock = std::chrono::steady_clock;

  /// Shows nothing if `terminal` is null, and else waits for `pause` before each change.
  progress_line(std::FILE* terminal, clock::duration pause)
      : terminal_(terminal), pause_(pause), due_(clock::now() + pause) {}
  progress_line(const progress_line&) = delete;
  progress_line& operator=(const progress_line&) = delete;
  ~progress_line() { clear(); }

  void show(const std::string& text) {
    if (clock::now() >= due_) draw(text);
  }

  void show(const std::string& task, double fraction) {
    show(task + " " + std::to_string(static_cast<int>(100 * fraction)) + "%");
  }

  /// For a task that cannot report as it goes: shown at once, unless the work so far was quick.
  void begin(const std::string& task) {
    if (shown_ || clock::now() >= due_) draw(task);
  }

  void clear() {
    if (shown_) std::fputs(erase_line, terminal_);
    shown_ = false;
  }

 private:
  static constexpr const char* erase_line = "\r\x1b[K";

  void draw(const std::string& text) {
    if (terminal_ == nullptr) return;
    std::fprintf(terminal_, "%s%s", erase_line, text.c_str());
    shown_ = true;
    due_ = clock::now() + pause_;
  }

  std::FILE* terminal_;
  clock::duration pause_;
  clock::time_point due_;
  bool shown_ = false;
};

}  // namespace find_pairs
