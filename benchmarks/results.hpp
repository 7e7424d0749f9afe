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

/// Seconds for each way to list all pairs once.
struct once_times {
  double one_pass = absent;
  double on_two_threads = absent;
  double build_and_list = absent;
  double grid = absent;  ///< The best of the grids and the cell list.
  double cgal = absent;
  double library = absent;  ///< GEOS, Embree or nanoflann, whichever suits the shapes.
  double rival = absent;
  double bytes = absent;  ///< The least `memory_limit` under which `one_pass` runs.
};

/// Throws if any two ways disagree.
once_times race_once(const recipe& source, const scene& objects);
/// The objects of each set in a random order.
scene shuffled(scene objects);

struct row {
  recipe source;
  std::size_t objects = 0;
  double pairs = 0;
  index_cost packed;
  index_cost worst_case;
  double two_thread_speedup = absent;
  double load = absent;  ///< Of `packed`, with every byte checked.
  double tree_build = absent;
  once_times once;
  once_times once_shuffled;
  std::vector<cell> cells;
};

/// Times every contestant on one scene, and queries and `worst_case` if asked. Throws if any two
/// disagree.
row measure(const recipe& source, bool with_queries, bool with_worst_case);

/// The tables of docs/benchmarks.md, without the lines that have no figures.
void print_summary(const std::vector<row>& rows, std::ostream& out);
/// One table with a line for every scene.
void print_details(const std::vector<row>& rows, std::ostream& out);
void write_cells(const std::vector<row>& rows, std::ostream& csv);
void draw_plot(const std::vector<row>& rows, std::ostream& svg);

}  // namespace bench
