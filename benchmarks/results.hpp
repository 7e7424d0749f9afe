#pragma once

#include <cmath>
#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include "scene.hpp"

namespace bench {

/// Stands for a figure that was not taken.
inline constexpr double absent = NAN;

/// Seconds for one query, on windows of one size.
struct cell {
  double share = 0;  ///< Of the scene's area or volume; 0 for a near-miss window.
  bool fresh = false;
  double pairs = 0;
  double packed = absent;
  double best_peer = absent;
  std::string best_peer_name;
  double best_library = absent;       ///< The best of all but the packed tree of pairs.
  double best_joining_peer = absent;  ///< The best of those that store no pairs.
  double cache_off = absent;
  double worst_case = absent;
};

struct index_cost {
  double seconds = absent;
  double bytes = absent;
};

struct row {
  recipe source;
  std::size_t objects = 0;
  double pairs = 0;
  index_cost packed;
  index_cost worst_case;
  double two_thread_speedup = absent;
  double load = absent;  ///< Of `packed`, with every byte checked.
  double tree_build = absent;
  double build_and_list = absent;
  double join_once = absent;  ///< The best of the peers that list all pairs in one pass.
  std::string best_join_name;
  std::vector<cell> cells;
};

/// Times every contestant on one scene, and `worst_case` if asked. Throws if any two disagree.
row measure(const recipe& source, bool with_worst_case);

/// The tables of docs/benchmarks.md, without the lines that have no figures.
void print_summary(const std::vector<row>& rows, std::ostream& out);
/// One table with a line for every scene.
void print_details(const std::vector<row>& rows, std::ostream& out);
void write_cells(const std::vector<row>& rows, std::ostream& csv);
void draw_plot(const std::vector<row>& rows, std::ostream& svg);

}  // namespace bench
