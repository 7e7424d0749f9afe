#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "find_pairs/search/pair_search.hpp"

namespace find_pairs {

/// Whether a spreadsheet would run the name.
bool is_formula(std::string_view name);

/// Appends it in quotes. With `marks_formulas`, an apostrophe goes before one that `is_formula`.
void append_name(std::string& text, std::string_view name, bool marks_formulas);

/// The lines of CSV that stand for pairs. Threads may share it.
class pair_lines {
 public:
  pair_lines(const question& asked, std::function<gap(pairscope::id_pair)> gap_of,
             bool marks_formulas);

  [[nodiscard]] std::string header() const;
  [[nodiscard]] bool has_labels() const { return has_labels_; }

  /// About how long a line is, less its labels.
  [[nodiscard]] std::size_t usual_size() const { return gap_of_ ? 8 * least_size : least_size; }
  static constexpr std::size_t least_size = 16;

  /// Replaces the text with the lines of the pairs.
  void write(std::span<const pairscope::id_pair> pairs, std::string& text) const;

 private:
  void append_label(std::string& text, const scene& objects, std::uint32_t id) const;
  void append_gap(std::string& text, pairscope::id_pair pair) const;

  const question& asked_;
  bool has_labels_;
  bool marks_formulas_;
  std::function<gap(pairscope::id_pair)> gap_of_;  // null if no gaps are wanted
};

}  // namespace find_pairs
