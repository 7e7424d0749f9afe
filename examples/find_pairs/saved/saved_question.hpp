#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "find_pairs/command_line.hpp"
#include "find_pairs/saved/varints.hpp"
#include "find_pairs/search/pair_search.hpp"

// What --save writes: the index, and as its attachments all else that a question has but its
// window.

namespace find_pairs {

/// By its first bytes, or else by its extension.
bool is_saved_index(const std::string& path);

/// Takes a question as it is read, and saves it once it has been settled and indexed.
class question_saver {
 public:
  explicit question_saver(const question& as_read);

  void save(const std::string& path, const question& asked, const pair_search& search,
            const flag_values& flags, const std::vector<std::string>& notes) const;

 private:
  std::vector<std::string> numbers_;  // of each scene
  std::vector<std::string> clearances_;
};

/// An open file. The questions that it gives refer to it. Members throw a `failure` or `bad_file`.
class saved_question {
 public:
  saved_question(std::string path, const pairscope::options& settings, bool is_trusted);

  [[nodiscard]] const flag_values& flags() const { return flags_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const index_plan& plan() const { return plan_; }

  /// With the unit of the index, and with no objects.
  [[nodiscard]] const question& outline() const { return outline_; }

  /// That with a window, if the index can answer it alone. The time does not grow with the file.
  [[nodiscard]] std::optional<question> in_window(std::span<const literal> window) const;

  /// As it was read.
  [[nodiscard]] question with_objects() const;

 private:
  [[nodiscard]] std::string_view attachment(const std::string& name) const;

  std::string path_;
  std::shared_ptr<const pairscope::index_file> file_;
  flag_values flags_;
  std::vector<std::string> notes_;
  index_plan plan_;
  question outline_;
  bool needs_objects_ = false;
  bool has_batches_ = false;
};

}  // namespace find_pairs
