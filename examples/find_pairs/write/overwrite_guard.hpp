#pragma once

#include <cstdio>
#include <string>
#include <vector>

namespace find_pairs {

/// A file that an option writes.
struct output_file {
  std::string option;
  std::string path;
};

/// Every file that a run reads or writes.
struct files_in_use {
  std::vector<std::string> inputs;  ///< "-" is standard input.
  std::vector<output_file> outputs;
  std::FILE* out;
  std::FILE* error;
};

/// Throws a usage `failure` if anything would be written to an input, or if an output option shares
/// its file with another output. Files are known by device and inode, so no spelling or link hides
/// one. Pipes and terminals store nothing, and may be shared.
void require_separate_files(const files_in_use& files);

}  // namespace find_pairs
