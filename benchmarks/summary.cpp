#include <concepts>
#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "tables.hpp"

namespace bench {
namespace {

std::string mean_and_least(const tally& all) {
  return all.values.empty() ? "" : text(all.mean()) + " (" + text(all.least()) + ")";
}

std::string range_of(const tally& all) {
  const std::string least = text(all.least());
  return least == text(all.greatest()) ? least : least + " to " + text(all.greatest());
}

struct column {
  std::string name;
  std::function<bool(const row&)> takes;
  std::function<std::string(std::span<const row>)> entry;
};

/// A line for each engine, whose entries sum up the rows that each column takes.
void print_by_engine(std::span<const row> rows, const std::string& title,
                     const std::vector<column>& columns, std::ostream& out) {
  std::vector<std::string> names{"engine"};
  for (const column& each : columns) names.push_back(each.name);
  out << "\n## " << title << '\n';
  print_heading(out, names);
  for (std::size_t index = 0; index < built_in_engines; ++index) {
    std::vector<std::string> line{engine_names[index]};
    for (const column& each : columns) {
      std::vector<row> taken;
      for (const row& one : rows) {
        if (one.source.kind == static_cast<engine>(index) && each.takes(one)) taken.push_back(one);
      }
      line.push_back(each.entry(taken));
    }
    print_line(out, line);
  }
}

/// A column for each kind of built-in scene, up to `last`.
template <std::invocable<std::span<const row>> Entry>
std::vector<column> by_family(family last, const Entry& entry) {
  std::vector<column> columns;
  for (const char* name : {"rare", "light", "dense", "piles", "near-miss"}) {
    const auto group = static_cast<family>(columns.size());
    if (group > last) break;
    columns.push_back({name, [group](const row& each) { return is(each, group); }, entry});
  }
  return columns;
}

void print_real_files(std::span<const row> rows, std::ostream& out) {
  out << "\n## Real files\n";
  print_heading(out, {"file", "objects", "pairs each", "query", "build", "bytes each", "one pass"});
  for (const row& each : rows) {
    if (!is(each, family::real)) continue;
    print_line(out, {each.source.name, std::to_string(each.objects),
                     text(each.pairs / static_cast<double>(each.objects)),
                     mean_and_least(over_cells({&each, 1}, lead)), text(build_ratio(each)),
                     text(bytes_each(each)),
                     text(one_pass_lead(each)) + " (" + each.best_join_name + ")"});
  }
}

void print_tagged_files(std::span<const row> rows, std::ostream& out) {
  out << "\n## With tags\n";
  print_heading(out, {"file", "pairs", "of", "query", "build / with no tags"});
  for (const row& each : rows) {
    if (!is(each, family::tagged)) continue;
    print_line(out, {each.source.name, text(each.pairs), text(each.untagged_pairs),
                     mean_and_least(over_cells({&each, 1}, lead)),
                     text(each.packed.seconds / each.untagged_build)});
  }
}

}  // namespace

void print_summary(const std::vector<row>& rows, std::ostream& out) {
  using some = std::span<const row>;
  const auto leads = [](const cell_ratio& ratio) {
    return [ratio](some taken) { return mean_and_least(over_cells(taken, ratio)); };
  };
  const auto ranges = [](const row_ratio& ratio) {
    return [ratio](some taken) { return range_of(over_rows(taken, ratio)); };
  };
  const auto is_near_miss = [](const row& each) { return is(each, family::near_miss); };
  const auto is_ordinary = [=](const row& each) {
    return !is_near_miss(each) && !is(each, family::tagged);
  };

  std::vector<column> queries = by_family(family::piles, leads(lead));
  queries.push_back({"all, with the real files", is_ordinary, leads(lead)});
  queries.push_back(
      {"the same, without the packed tree of pairs", is_ordinary,
       leads([](const row&, const cell& one) { return one.best_library / one.packed; })});
  print_by_engine(rows, "Queries: times faster, mean (least)", queries, out);

  std::set<std::size_t> sizes;
  for (const row& each : rows) {
    if (is_near_miss(each)) sizes.insert(each.objects);
  }
  std::vector<column> near_misses;
  for (const std::size_t size : sizes) {
    const auto takes = [=](const row& each) { return is_near_miss(each) && each.objects == size; };
    near_misses.push_back({std::to_string(size), takes, leads(lead)});
  }
  print_by_engine(rows, "Near misses", near_misses, out);

  print_real_files(rows, out);
  print_tagged_files(rows, out);
  print_by_engine(rows, "One pass: times faster", by_family(family::piles, ranges(one_pass_lead)),
                  out);
  print_by_engine(rows, "Build / the R-tree's", by_family(family::near_miss, ranges(build_ratio)),
                  out);
  std::vector<column> loads = by_family(family::near_miss, ranges(load_lead));
  loads.push_back(
      {"real files", [](const row& each) { return is(each, family::real); }, ranges(load_lead)});
  print_by_engine(rows, "Build / load", loads, out);
  print_by_engine(rows, "Bytes an object", by_family(family::near_miss, ranges(bytes_each)), out);
  const auto bounded = [](const row&, const cell& one) {
    return one.best_joining_peer / one.worst_case;
  };
  print_by_engine(rows, "With no stored pairs",
                  {{"cache off", is_ordinary, leads(lead_uncached)},
                   {"`worst_case`", is_ordinary, leads(bounded)},
                   {"`worst_case`, near misses", is_near_miss, leads(bounded)}},
                  out);
}

}  // namespace bench
