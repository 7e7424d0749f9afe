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
  double best_library = absent;  ///< The best of all but the packed tree of pairs.
  double packed_tree = absent;
  double best_joining_peer = absent;  ///< The best of those that store no pairs.
  double cache_off = absent;
  double worst_case = absent;
  double listing = absent;  ///< `packed` again, on the windows of the next five.
  double count = absent;
  double any = absent;
  double copy = absent;  ///< A `memcpy` of the answer.
  double avx2 = absent;
  double portable = absent;
};

struct index_cost {
  double seconds = absent;
  double bytes = absent;
  double near_miss_query = absent;  ///< Seconds, over more windows than the peers have time for.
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
  double untagged_build = absent;
  double untagged_pairs = absent;
  std::vector<cell> cells;
};

/// Times every contestant on one scene, and `worst_case` if asked. Throws if any two disagree.
row measure(const recipe& source, bool with_worst_case);

/// One short table for each question of docs/benchmarks.md.
void print_summary(const std::vector<row>& rows, std::ostream& out);
/// The summary, and then the details.
void print_tables(const std::vector<row>& rows, std::ostream& out);
void write_cells(const std::vector<row>& rows, std::ostream& csv);
void draw_plot(const std::vector<row>& rows, std::ostream& svg);

}  // namespace bench
