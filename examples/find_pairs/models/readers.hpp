#pragma once

#include "find_pairs/read/read_settings.hpp"
#include "find_pairs/read/scene.hpp"

// One reader for each `model_format`. They throw `bad_line`, or a `failure`.

namespace find_pairs {

/// A file, what the user has said about it, and the scene that it fills.
struct model_job {
  const model_file& file;
  const read_settings& settings;
  scene& objects;

  /// Adds a note on the file as a whole.
  void note(const std::string& text) const { objects.notes.push_back(file.source + ": " + text); }
  [[noreturn]] void reject(const std::string& cause) const {
    throw bad_file_in(file.source, cause);
  }
};

void read_binary_stl(const model_job& job);
void read_stl(const model_job& job);
void read_obj(const model_job& job);
void read_ply(const model_job& job);
void read_off(const model_job& job);
void read_pdb(const model_job& job);
void read_cif(const model_job& job);
void read_gro(const model_job& job);
void read_xyz(const model_job& job);

}  // namespace find_pairs
