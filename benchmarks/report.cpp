#include <algorithm>
#include <functional>
#include <iterator>
#include <span>
#include <string>

#include "tables.hpp"

// The details: every scene, the targets, the growth on near misses, and every cell.

namespace bench {
namespace {

void print_ratios(std::span<const row> rows, std::ostream& out) {
  print_heading(out, {"scene", "objects", "pairs each", "query: least", "mean", "cache off: least",
                      "mean", "`worst_case`: mean", "build", "bytes each"});
  for (const row& each : rows) {
    const tally packed = over_cells({&each, 1}, lead);
    const tally uncached = over_cells({&each, 1}, lead_uncached);
    const tally bounded = over_cells({&each, 1}, [](const row&, const cell& one) {
      return one.best_joining_peer / one.worst_case;
    });
    print_line(out, {each.source.title(), std::to_string(each.objects),
                     text(each.pairs / static_cast<double>(each.objects)), text(packed.least()),
                     text(packed.mean()), text(uncached.least()), text(uncached.mean()),
                     text(bounded.mean()), text(each.packed.seconds / each.tree_build),
                     text(bytes_each(each))});
  }
}

class target_table {
 public:
  explicit target_table(std::ostream& out) : out_(out) {
    print_heading(out, {"ratio", "target", "met", "mean", "worst", "where"});
  }

  void at_least(const std::string& what, double goal, const tally& all) { add(what, goal, all, 1); }
  void at_most(const std::string& what, double goal, const tally& all) { add(what, goal, all, -1); }

 private:
  void add(const std::string& what, double goal, const tally& all, double sign) {
    if (all.values.empty()) return;
    const auto merit = [&](const auto& each) { return sign * each.first; };
    const auto worst = std::ranges::min(all.values, {}, merit);
    const auto met = std::ranges::count_if(
        all.values, [&](const auto& each) { return merit(each) >= sign * goal; });
    print_line(out_, {what, (sign > 0 ? "≥ " : "≤ ") + text(goal),
                      std::to_string(met) + " of " + std::to_string(all.values.size()),
                      text(all.mean()), text(worst.first), worst.second});
  }

  std::ostream& out_;
};

/// The mean for each built-in engine, over its scenes with no near misses and no tags.
tally by_engine(std::span<const row> rows,
                const std::function<tally(std::span<const row>)>& ratios) {
  tally means;
  for (std::size_t index = 0; index < built_in_engines; ++index) {
    const auto kind = static_cast<engine>(index);
    std::vector<row> own;
    std::ranges::copy_if(rows, std::back_inserter(own), [&](const row& each) {
      return each.source.kind == kind && !is(each, family::near_miss) && !is(each, family::tagged);
    });
    means.add(ratios(own).mean(), name_of(kind));
  }
  return means;
}

void print_query_targets(std::span<const row> rows, target_table& targets) {
  const auto lead_if = [&](const std::function<bool(const row&, const cell&)>& applies) {
    return over_cells(rows, [&](auto& r, auto& c) { return only_if(applies(r, c), lead(r, c)); });
  };
  const auto mean_by_engine = [&](double cell::* peer) {
    return by_engine(rows, [&](std::span<const row> some) {
      return over_cells(some, [&](auto&, auto& c) { return c.*peer / c.packed; });
    });
  };
  targets.at_least("best R-tree, GEOS or cell list / query, mean of each engine", 10,
                   mean_by_engine(&cell::best_library));
  targets.at_least("packed tree of pairs / query, mean of each engine", 4,
                   mean_by_engine(&cell::packed_tree));
  targets.at_least("the same, in each cell not within 1.5 of `memcpy`", 1.5,
                   over_cells(rows, [](auto&, auto& c) {
                     return only_if(!(c.listing <= 1.5 * c.copy), c.packed_tree / c.packed);
                   }));
  for (const bool boxes : {false, true}) {
    targets.at_least(
        boxes ? "the same for `box_index`" : "best peer / query, near misses of a million",
        boxes ? 20 : 100, lead_if([&](auto& r, auto&) {
          return is(r, family::near_miss) && r.objects == 1000000 &&
                 (r.source.kind == engine::boxes) == boxes;
        }));
  }
  targets.at_least("best peer that stores no pairs / cache off", 1,
                   over_cells(rows, lead_uncached));
  targets.at_most("query / `memcpy`, from 100,000 pairs", 1.5,
                  over_cells(rows, [](auto&, auto& c) { return c.listing / c.copy; }));
  const auto against_pairs = [&](double cell::* other) {
    return over_cells(
        rows, [&](auto&, auto& c) { return only_if(c.pairs >= 1000, c.listing / c.*other); });
  };
  targets.at_least("`pairs` / `count`, from 1,000 pairs", 1.5, against_pairs(&cell::count));
  targets.at_least("`pairs` / `any`, from 1,000 pairs", 1.5, against_pairs(&cell::any));
  targets.at_most("AVX2 / AVX-512", 2,
                  over_cells(rows, [](auto&, auto& c) { return c.avx2 / c.listing; }));
  targets.at_most("portable / widest vector path", 4,
                  over_cells(rows, [](auto&, auto& c) { return c.portable / c.listing; }));
}

void print_build_targets(std::span<const row> rows, target_table& targets) {
  const auto in = [&](family group, const row_ratio& ratio, engine from = engine::segments) {
    return over_rows(
        rows, [&](auto& r) { return only_if(is(r, group) && r.source.kind >= from, ratio(r)); });
  };
  targets.at_least("best one-pass peer / build and all pairs, mean of each engine", 1.5,
                   by_engine(rows, [](auto some) { return over_rows(some, one_pass_lead); }));
  targets.at_least("the same, real files", 1, in(family::real, one_pass_lead));
  targets.at_most("build / R-tree's build, light scenes", 2, in(family::light, build_ratio));
  const auto dense_builds = [&](bool of_polygons) {
    return in(family::dense, [=](const row& each) {
      return only_if((each.source.kind == engine::polygons) == of_polygons, build_ratio(each));
    });
  };
  targets.at_most("the same, dense scenes of boxes and disks", 12, dense_builds(false));
  targets.at_most("the same, dense scenes of polygons", 65, dense_builds(true));
  targets.at_most("the same, near-miss shapes", 50,
                  in(family::near_miss, build_ratio, engine::disks));
  targets.at_least("build on one thread / on two, from 100,000 objects", 1.8,
                   over_rows(rows, [](auto& r) { return r.two_thread_speedup; }));
  targets.at_least("build / load, from 100,000 objects", 10, over_rows(rows, [](auto& r) {
                     return only_if(r.objects >= 100000, load_lead(r));
                   }));
  targets.at_most("bytes an object, dense scenes", 200, in(family::dense, bytes_each));
  for (const std::size_t dimension : {2U, 3U}) {
    targets.at_most("bytes an object, real files in " + std::to_string(dimension) + "D",
                    dimension == 2 ? 200 : 320, over_rows(rows, [&](auto& r) {
                      return only_if(
                          is(r, family::real) && dimension_of(r.source.kind) == dimension,
                          bytes_each(r));
                    }));
  }
}

void print_growth(std::span<const row> rows, std::ostream& out) {
  print_heading(out, {"ten times the objects", "from", "`packed`: query", "build", "memory",
                      "`worst_case`: query", "build", "memory"});
  for (const row& small : rows) {
    for (const row& large : rows) {
      if (!is(small, family::near_miss) || small.source.title() != large.source.title() ||
          large.objects != 10 * small.objects) {
        continue;
      }
      print_line(out, {small.source.title(), std::to_string(small.objects),
                       text(large.packed.near_miss_query / small.packed.near_miss_query),
                       text(large.packed.seconds / small.packed.seconds),
                       text(large.packed.bytes / small.packed.bytes),
                       text(large.worst_case.near_miss_query / small.worst_case.near_miss_query),
                       text(large.worst_case.seconds / small.worst_case.seconds),
                       text(large.worst_case.bytes / small.worst_case.bytes)});
    }
  }
}

}  // namespace

void print_tables(const std::vector<row>& rows, std::ostream& out) {
  print_summary(rows, out);
  out << "\n## Details\n";
  print_ratios(rows, out);
  target_table targets(out);
  print_query_targets(rows, targets);
  print_build_targets(rows, targets);
  print_growth(rows, out);
}

void write_cells(const std::vector<row>& rows, std::ostream& csv) {
  csv << "engine,scene,objects,window_share,fresh,pairs,best_peer,best_peer_ns,packed_ns,"
         "best_joining_peer_ns,packed_tree_ns,cache_off_ns,worst_case_ns,listing_ns,count_ns,any_"
         "ns,memcpy_ns,"
         "avx2_ns,"
         "portable_ns\n";
  for (const row& each : rows) {
    for (const cell& one : each.cells) {
      csv << name_of(each.source.kind) << ',' << each.source.name << ',' << each.objects << ','
          << one.share << ',' << one.fresh << ',' << text(one.pairs) << ',' << one.best_peer_name;
      for (const double seconds :
           {one.best_peer, one.packed, one.best_joining_peer, one.packed_tree, one.cache_off,
            one.worst_case, one.listing, one.count, one.any, one.copy, one.avx2, one.portable}) {
        csv << ',' << text(seconds * 1e9);
      }
      csv << '\n';
    }
  }
}

}  // namespace bench
