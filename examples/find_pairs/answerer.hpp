#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "find_pairs/command_line.hpp"
#include "find_pairs/progress_line.hpp"
#include "find_pairs/saved/saved_question.hpp"

namespace find_pairs {

/// A command's question and its index: read and built, or loaded; and saved, if that is asked.
class answerer {
 public:
  /// `tell` is given each note for the user. Throws a `failure`, or what the library does.
  answerer(command given, progress_line& progress, std::function<void(const std::string&)> tell);

  [[nodiscard]] const question& asked() const { return asked_; }
  [[nodiscard]] const pair_search& search() const { return *search_; }

 private:
  void open(const std::string& path, bool is_trusted);
  void check_sources();
  [[nodiscard]] bool needs_objects() const;
  void save(const std::string& path);
  bool load_alone();
  void read();
  scene read_file(const std::string& path, const layer_choice& layer);
  read_settings reading();
  void settle(std::span<const literal> window);
  void index(bool is_to_be_saved);
  pairscope::options settings(const char* activity);
  void note(const std::string& message);

  command given_;
  progress_line& progress_;
  std::function<void(const std::string&)> tell_;
  tag_reader tags_;
  std::vector<std::string> notes_;  // on the objects
  std::optional<saved_question> saved_;
  question asked_;
  std::unique_ptr<pair_search> search_;
};

}  // namespace find_pairs
