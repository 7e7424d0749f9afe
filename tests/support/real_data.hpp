#pragma once

#include <zlib.h>

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <memory>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

// Reads the real data sets and their reference answers.

namespace real_data {

/// The folder in PAIRSCOPE_DATA_DIR. Without one, says that the test is skipped.
inline std::optional<std::filesystem::path> folder() {
  const char* name = std::getenv("PAIRSCOPE_DATA_DIR");
  if (name != nullptr && *name != '\0') return name;
  std::cout << "skipped: no data folder; pass --data DIR to tests/run\n";
  return std::nullopt;
}

/// The lines of a gzipped file, after its header.
inline std::vector<std::string> lines(const std::filesystem::path& path) {
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.string().c_str(), "rb"),
                                                        gzclose);
  if (!file) throw std::runtime_error("cannot open " + path.string());
  std::stringstream text;
  std::string block(1 << 16, '\0');
  for (int size = 0; (size = gzread(file.get(), block.data(), 1 << 16)) > 0;) {
    text.write(block.data(), size);
  }
  std::vector<std::string> all;
  std::string line;
  std::getline(text, line);
  while (std::getline(text, line)) all.push_back(line);
  return all;
}

/// Every number in a line, in order, whatever stands between them.
inline std::vector<double> numbers(const std::string& line) {
  std::vector<double> all;
  for (const char* at = line.c_str(); *at != '\0';) {
    char* end = nullptr;
    const double value = std::strtod(at, &end);
    if (end != at) all.push_back(value);
    at = end != at ? end : at + 1;
  }
  return all;
}

struct answer {
  bool touching;
  std::vector<double> window;  // the low corner, then the high one
  std::uint64_t pairs;
  std::uint64_t checksum;  // the sum of first * n + second
};

/// The rows of answers.csv for one file.
inline std::vector<answer> answers(const std::filesystem::path& folder, const std::string& file) {
  std::ifstream table(folder / "answers.csv");
  std::vector<answer> rows;
  for (std::string line; std::getline(table, line);) {
    std::istringstream cells(line);
    std::vector<std::string> cell;
    for (std::string text; std::getline(cells, text, ',');) cell.push_back(text);
    if (cell.at(0) != file) continue;
    rows.push_back({cell[1] == "1", numbers(cell[2]), std::stoull(cell[3]), std::stoull(cell[4])});
  }
  if (rows.empty()) throw std::runtime_error("answers.csv has no rows for " + file);
  return rows;
}

}  // namespace real_data
