#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <functional>
#include <iomanip>
#include <iterator>
#include <numeric>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "results.hpp"

// Turns timings into ratios, and writes them as tables in Markdown and as CSV.

namespace bench {
namespace {

using line = std::vector<std::string>;
using figures = std::vector<double>;

std::string text(double value) {
  if (std::isnan(value)) return "";
  std::array<char, 32> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*f", value < 1 ? 2 : (value < 10 ? 1 : 0), value);
  return digits.data();
}

std::string mean(const figures& all) {
  if (all.empty()) return "";
  const double logs = std::accumulate(all.begin(), all.end(), 0.0,
                                      [](double sum, double each) { return sum + std::log(each); });
  return text(std::exp(logs / static_cast<double>(all.size())));
}

std::string mean_and_least(const figures& all) {
  return all.empty() ? "" : mean(all) + " (" + text(std::ranges::min(all)) + ")";
}

std::string range_of(const figures& all) {
  if (all.empty()) return "";
  const std::string least = text(std::ranges::min(all));
  const std::string greatest = text(std::ranges::max(all));
  return least == greatest ? least : least + " to " + greatest;
}

/// How many times faster one contestant is than another, in each cell where both ran.
figures leads(std::span<const row> rows, double cell::* ours, double cell::* theirs) {
  figures all;
  for (const row& each : rows) {
    for (const cell& one : each.cells) {
      if (const double lead = one.*theirs / one.*ours; !std::isnan(lead)) all.push_back(lead);
    }
  }
  return all;
}

figures query_leads(std::span<const row> rows) {
  return leads(rows, &cell::packed, &cell::best_peer);
}

std::string lead_without_pairs(std::span<const row> rows, double cell::* ours) {
  return mean_and_least(leads(rows, ours, &cell::best_joining_peer));
}

double pairs_each(const row& each) { return each.pairs / static_cast<double>(each.objects); }
double bytes_each(const row& each) { return each.packed.bytes / static_cast<double>(each.objects); }
double build_ratio(const row& each) { return each.packed.seconds / each.tree_build; }
double load_lead(const row& each) { return each.packed.seconds / each.load; }
double one_pass_lead(const row& each) { return each.once.grid / each.once.one_pass; }

/// Prints nothing if there are no lines.
void print_table(const std::string& title, const line& heading, const std::vector<line>& lines,
                 std::ostream& out) {
  if (lines.empty()) return;
  const auto print = [&](const line& entries) {
    for (const std::string& each : entries) out << "| " << each << ' ';
    out << "|\n";
  };
  out << "\n## " << title << "\n\n";
  print(heading);
  print(line(heading.size(), "---"));
  for (const line& each : lines) print(each);
}

/// A column of a table by engine. Its entry sums up those of an engine's rows that it takes.
struct column {
  std::string name;
  std::function<bool(const row&)> takes;
  std::function<std::string(std::span<const row>)> entry;
};

void print_by_engine(const std::string& title, const std::vector<column>& columns,
                     std::span<const row> rows, std::ostream& out) {
  line heading{"engine"};
  for (const column& each : columns) heading.push_back(each.name);
  std::vector<line> lines;
  for (std::size_t index = 0; index < built_in_engines; ++index) {
    line entries{engine_names[index]};
    for (const column& each : columns) {
      std::vector<row> taken;
      std::ranges::copy_if(rows, std::back_inserter(taken), [&](const row& one) {
        return one.source.kind == static_cast<engine>(index) && each.takes(one);
      });
      entries.push_back(each.entry(taken));
    }
    if (std::ranges::count(entries, "") < std::ssize(columns)) lines.push_back(entries);
  }
  print_table(title, heading, lines, out);
}

/// The least and the greatest figure among the scenes of one family.
column range_column(const std::string& name, family group, double (*figure)(const row&)) {
  return {name, [group](const row& each) { return each.source.group == group; },
          [figure](std::span<const row> taken) {
            figures all(taken.size());
            std::ranges::transform(taken, all.begin(), figure);
            return range_of(all);
          }};
}

void print_queries(std::span<const row> rows, std::ostream& out) {
  const auto is_near_miss = [](const row& each) { return each.source.group == family::near_miss; };
  const auto is_ordinary = [=](const row& each) {
    return !is_near_miss(each) && each.source.group != family::tagged;
  };
  std::vector<column> columns{
      {"best peer", is_ordinary, [](auto some) { return mean_and_least(query_leads(some)); }},
      {"best library", is_ordinary,
       [](auto some) { return mean_and_least(leads(some, &cell::packed, &cell::best_library)); }},
      {"cache off", is_ordinary,
       [](auto some) { return lead_without_pairs(some, &cell::cache_off); }},
      {"`worst_case`", is_ordinary,
       [](auto some) { return lead_without_pairs(some, &cell::worst_case); }}};
  std::set<std::size_t> sizes;
  for (const row& each : rows) {
    if (is_near_miss(each)) sizes.insert(each.objects);
  }
  for (const std::size_t size : sizes) {
    columns.push_back({"near misses, " + std::to_string(size),
                       [=](const row& each) { return is_near_miss(each) && each.objects == size; },
                       [](auto some) { return mean(query_leads(some)); }});
  }
  print_by_engine("Queries: times faster, mean (least)", columns, rows, out);
}

void print_files(std::span<const row> rows, std::ostream& out) {
  std::vector<line> lines;
  for (const row& each : rows) {
    if (each.source.group != family::real) continue;
    lines.push_back({each.source.name, std::to_string(each.objects), text(pairs_each(each)),
                     mean(query_leads({&each, 1})), text(build_ratio(each)),
                     text(bytes_each(each))});
  }
  print_table("Files: a query in times faster, a build in times as long",
              {"file", "objects", "pairs each", "query", "build", "bytes each"}, lines, out);
}

void print_once(std::span<const row> rows, std::ostream& out) {
  std::vector<line> lines;
  for (const row& each : rows) {
    if (each.source.group != family::real) continue;
    const auto lead = [&](double once_times::* theirs,
                          double once_times::* ours = &once_times::one_pass) {
      const std::string in_order = text(each.once.*theirs / each.once.*ours);
      return in_order.empty()
                 ? ""
                 : in_order + " (" + text(each.once_shuffled.*theirs / each.once_shuffled.*ours) +
                       ")";
    };
    lines.push_back({each.source.name, lead(&once_times::grid), lead(&once_times::cgal),
                     lead(&once_times::library), lead(&once_times::rival),
                     lead(&once_times::one_pass, &once_times::on_two_threads),
                     text(each.once.bytes / static_cast<double>(each.objects)),
                     lead(&once_times::grid, &once_times::build_and_list)});
  }
  print_table("All pairs once: times faster (shuffled)",
              {"file", "grid", "CGAL", "library", "rival", "two threads", "bytes each",
               "index against grid"},
              lines, out);
}

}  // namespace

void print_summary(const std::vector<row>& rows, std::ostream& out) {
  print_once(rows, out);
  print_queries(rows, out);
  print_files(rows, out);
  print_by_engine("Cost: one pass in times faster, a build in times as long",
                  {range_column("one pass, light", family::light, one_pass_lead),
                   range_column("one pass, dense", family::dense, one_pass_lead),
                   range_column("build, light", family::light, build_ratio),
                   range_column("build, dense", family::dense, build_ratio),
                   range_column("build, near misses", family::near_miss, build_ratio),
                   range_column("bytes each, light", family::light, bytes_each),
                   range_column("bytes each, dense", family::dense, bytes_each)},
                  rows, out);
  print_by_engine("Loads: times faster than a build",
                  {range_column("light", family::light, load_lead),
                   range_column("real files", family::real, load_lead)},
                  rows, out);
}

void print_details(const std::vector<row>& rows, std::ostream& out) {
  std::vector<line> lines;
  lines.reserve(rows.size());
  for (const row& each : rows) {
    lines.push_back({each.source.title(), std::to_string(each.objects), text(pairs_each(each)),
                     mean_and_least(query_leads({&each, 1})),
                     lead_without_pairs({&each, 1}, &cell::cache_off),
                     lead_without_pairs({&each, 1}, &cell::worst_case), text(one_pass_lead(each)),
                     text(each.once.rival / each.once.one_pass), text(build_ratio(each)),
                     text(bytes_each(each)), text(load_lead(each)), text(each.two_thread_speedup),
                     text(each.worst_case.seconds / each.tree_build),
                     text(each.worst_case.bytes / static_cast<double>(each.objects))});
  }
  print_table("Every scene",
              {"scene", "objects", "pairs each", "query", "cache off", "`worst_case`", "one pass",
               "one pass against the rival", "build", "bytes each", "load",
               "gain of a second thread", "build, `worst_case`", "bytes each, `worst_case`"},
              lines, out);
}

void write_cells(const std::vector<row>& rows, std::ostream& csv) {
  csv << "engine,scene,objects,window_share,fresh,pairs,best_peer,best_peer_ns,best_library_ns,"
         "best_joining_peer_ns,packed_ns,cache_off_ns,worst_case_ns\n";
  for (const row& each : rows) {
    for (const cell& one : each.cells) {
      csv << name_of(each.source.kind) << ',' << std::quoted(each.source.name, '"', '"') << ','
          << each.objects << ',' << one.share << ',' << one.fresh << ',' << text(one.pairs) << ','
          << one.best_peer_name;
      for (const double seconds : {one.best_peer, one.best_library, one.best_joining_peer,
                                   one.packed, one.cache_off, one.worst_case}) {
        csv << ',' << text(seconds * 1e9);
      }
      csv << '\n';
    }
  }
}

}  // namespace bench
