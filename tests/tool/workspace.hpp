#pragma once

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "find_pairs/read/bytes.hpp"
#include "find_pairs/run.hpp"
#include "fixtures/catch.hpp"

using lines = std::vector<std::string>;

struct outcome {
  find_pairs::exit_code code;
  std::string out;
  std::string error;

  [[nodiscard]] std::string header() const { return out.substr(0, out.find('\n')); }

  /// The lines after the header, sorted.
  [[nodiscard]] lines rows() const {
    std::istringstream text(out.substr(out.find('\n') + 1));
    lines all;
    for (std::string line; std::getline(text, line);) all.push_back(line);
    std::ranges::sort(all);
    return all;
  }
};

/// An empty working directory for as long as it lives, in which the tool runs.
class workspace {
 public:
  workspace() {
    std::filesystem::create_directory(folder_);
    std::filesystem::current_path(folder_);
  }
  workspace(const workspace&) = delete;
  workspace& operator=(const workspace&) = delete;
  ~workspace() {
    std::error_code ignored;
    std::filesystem::current_path(previous_, ignored);
    std::filesystem::remove_all(folder_, ignored);
  }

  void write(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder_ / name, std::ios::binary) << bytes;
  }

  [[nodiscard]] std::string contents(const std::string& name) const {
    return find_pairs::load((folder_ / name).string());
  }

  /// The arguments are split at spaces, except in double quotes. On a terminal, progress is shown
  /// without delay.
  [[nodiscard]] outcome run(const std::string& arguments, bool on_terminal = false) const {
    std::istringstream text(arguments);
    std::vector<std::string> words;
    for (std::string word; text >> std::quoted(word);) words.push_back(word);
    const find_pairs::console io{std::fopen("out", "wb"), std::fopen("error", "wb"), false,
                                 on_terminal, std::chrono::milliseconds(0)};
    const find_pairs::exit_code code = find_pairs::run(words, io);
    std::fclose(io.out);
    std::fclose(io.error);
    return {code, contents("out"), contents("error")};
  }

 private:
  std::filesystem::path previous_ = std::filesystem::current_path();
  std::filesystem::path folder_ = std::filesystem::temp_directory_path() /
                                  ("find_pairs_test_" + std::to_string(std::random_device()()));
};

/// Runs the tool on a file named "in".
inline outcome run_on(const std::string& bytes, const std::string& options = "") {
  const workspace here;
  here.write("in", bytes);
  return here.run("in " + options);
}

inline lines pairs_of(const std::string& bytes, const std::string& options = "") {
  const outcome result = run_on(bytes, options);
  INFO(result.error);
  REQUIRE(result.code == find_pairs::exit_code::success);
  return result.rows();
}

/// The file gives these pairs, and a note with these words.
inline void check_noted(const std::string& bytes, const std::string& options, const lines& pairs,
                        const std::string& note) {
  const outcome result = run_on(bytes, options);
  INFO(bytes.substr(0, 400) << "\nwith " << options);
  CHECK(result.code == find_pairs::exit_code::success);
  CHECK(result.rows() == pairs);
  CHECK_THAT(result.error, contains_text(note));
}

inline void check_ends_with(find_pairs::exit_code code, const std::string& bytes,
                            const std::string& options, const std::string& message) {
  const outcome result = run_on(bytes, options);
  INFO(bytes.substr(0, 400) << "\nwith " << options);
  CHECK(result.code == code);
  CHECK(result.out.empty());
  CHECK_THAT(result.error, contains_text(message));
}

/// The file is bad input, and the message has these words.
inline void check_refused(const std::string& bytes, const std::string& options,
                          const std::string& message) {
  check_ends_with(find_pairs::exit_code::bad_input, bytes, options, message);
}

/// The options are a bad command line for that file, and the message has these words.
inline void check_misused(const std::string& bytes, const std::string& options,
                          const std::string& message) {
  check_ends_with(find_pairs::exit_code::bad_usage, bytes, options, message);
}
