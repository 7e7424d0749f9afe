#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <functional>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "results.hpp"

// Ratios over many cells, and tables of them in Markdown.

namespace bench {

inline std::string text(double value) {
  if (std::isnan(value)) return "";
  std::array<char, 32> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", value < 1 ? 2 : (value < 10 ? 1 : 0), value);
  return digits.data();
}

inline void print_line(std::ostream& out, const std::vector<std::string>& cells) {
  for (const std::string& each : cells) out << "| " << each << ' ';
  out << "|\n";
}

inline void print_heading(std::ostream& out, const std::vector<std::string>& names) {
  out << '\n';
  print_line(out, names);
  print_line(out, std::vector<std::string>(names.size(), "---"));
}

/// The ratios that were taken of one kind, and where the extremes are.
struct tally {
  std::vector<std::pair<double, std::string>> values;

  void add(double ratio, const std::string& place = "") {
    if (!std::isnan(ratio)) values.emplace_back(ratio, place);
  }

  [[nodiscard]] double least() const {
    return values.empty() ? absent : std::ranges::min(values).first;
  }

  [[nodiscard]] double greatest() const {
    return values.empty() ? absent : std::ranges::max(values).first;
  }

  [[nodiscard]] double mean() const {
    double logs = 0;
    for (const auto& each : values) logs += std::log(each.first);
    return values.empty() ? absent : std::exp(logs / static_cast<double>(values.size()));
  }
};

using cell_ratio = std::function<double(const row&, const cell&)>;
using row_ratio = std::function<double(const row&)>;

inline std::string place_of(const row& each) {
  return each.source.title() + ", " + std::to_string(each.objects);
}

inline tally over_cells(std::span<const row> rows, const cell_ratio& ratio) {
  tally all;
  for (const row& each : rows) {
    for (const cell& one : each.cells) {
      const std::string window = one.share == 0 ? "" : ", " + text(100 * one.share) + "%";
      all.add(ratio(each, one), place_of(each) + window + (one.fresh ? ", fresh" : ""));
    }
  }
  return all;
}

inline tally over_rows(std::span<const row> rows, const row_ratio& ratio) {
  tally all;
  for (const row& each : rows) all.add(ratio(each), place_of(each));
  return all;
}

inline double only_if(bool applies, double ratio) { return applies ? ratio : absent; }
inline bool is(const row& each, family group) { return each.source.group == group; }
inline double lead(const row& /*each*/, const cell& one) { return one.best_peer / one.packed; }
inline double lead_uncached(const row& /*each*/, const cell& one) {
  return one.best_joining_peer / one.cache_off;
}
inline double build_ratio(const row& each) { return each.packed.seconds / each.tree_build; }
inline double load_lead(const row& each) { return each.packed.seconds / each.load; }
inline double one_pass_lead(const row& each) { return each.join_once / each.build_and_list; }
inline double bytes_each(const row& each) {
  return each.packed.bytes / static_cast<double>(each.objects);
}

}  // namespace bench
