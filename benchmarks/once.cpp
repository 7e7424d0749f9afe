#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <stdexcept>
#include <utility>
#include <vector>

#include "contestants/contestant.hpp"
#include "results.hpp"
#include "stopwatch.hpp"

// Races the ways to list all pairs of a scene once.

namespace bench {
namespace {

using listing = std::function<void(pair_list&)>;

class once_race {
 public:
  once_race(const recipe& source, const scene& objects)
      : source_(source),
        objects_(objects),
        ours_(builder_for(source.kind, objects)),
        shapes_(peers_for(source.kind, objects)) {
    ours_.one_pass({}, answer_);
    expected_ = digest(answer_);
  }

  once_times run() {
    using enum engine;
    const std::size_t dimension = dimension_of(source_.kind);
    add("one_pass", &once_times::one_pass, [&](pair_list& out) { ours_.one_pass({}, out); });
    add("the grid", &once_times::grid, best_grid());
    add("the rival", &once_times::rival, rival_join(source_.kind, objects_));
    if (source_.kind == balls) add("the cell list", &once_times::grid, shapes_.one_pass);
    const auto on_bounds = make_box_peers(dimension, objects_, shapes_.test);
    if (source_.group == family::real) {
      add("two threads", &once_times::on_two_threads,
          [&](pair_list& out) { ours_.one_pass({.threads = 2}, out); });
      add("the index", &once_times::build_and_list,
          [&](pair_list& out) { ours_.index(false, {})->pairs(everywhere, out); });
      add("CGAL", &once_times::cgal, [&](pair_list& out) { on_bounds->join_once(out); });
      if (source_.kind == balls) {
        add("nanoflann", &once_times::library,
            [&](pair_list& out) { join_by_nanoflann(objects_, out); });
      } else if (source_.kind == triangles) {
        add("Embree", &once_times::library,
            [&](pair_list& out) { join_by_embree(objects_, *shapes_.test, out); });
      } else {
        add("GEOS", &once_times::library, shapes_.one_pass);
      }
    }

    // The contestants take turns, since the machine's speed drifts. Each has a turn for every 100
    // ms of the race that it has not used, so quick ones have more.
    once_times best;
    for (std::size_t round = 0; round < 15; ++round) {
      for (entry& each : entries_) {
        if (each.spent > 0.1 * static_cast<double>(std::min<std::size_t>(round, 5))) continue;
        const double seconds = time(each.name, each.list);
        each.spent += seconds;
        best.*each.figure = std::fmin(best.*each.figure, seconds);
      }
    }
    if (source_.group == family::real) best.bytes = least_memory();
    return best;
  }

 private:
  struct entry {
    const char* name;
    double once_times::* figure;
    listing list;
    double spent = 0;
  };

  void add(const char* name, double once_times::* figure, listing list) {
    if (list) entries_.push_back({name, figure, std::move(list)});
  }

  double time(const std::string& name, const listing& list) {
    answer_.clear();
    const double seconds = seconds_for([&] { list(answer_); }, clock::wall);
    if (digest(answer_) != expected_)
      throw std::runtime_error(name + " lists other pairs than one_pass on " + source_.title());
    return seconds;
  }

  /// Tries sizes of cell from the middle one on, each way for as long as that gains.
  listing best_grid() {
    const auto grid = [this](double scale) -> listing {
      return [this, scale](pair_list& out) {
        join_by_grid(dimension_of(source_.kind), objects_, shapes_.test.get(), scale, out);
      };
    };
    const auto seconds_at = [&](double scale) {
      const double first = time("the grid", grid(scale));
      return first > 0.3 ? first : std::min(first, time("the grid", grid(scale)));
    };
    std::pair best{seconds_at(2), 2.0};
    for (const double factor : {2.0, 0.5}) {
      for (int step = 1; step <= 4 && best.second == 2 * std::pow(factor, step - 1); ++step)
        best = std::min(best, {seconds_at(best.second * factor), best.second * factor});
    }
    return grid(best.second);
  }

  /// To within a thirtieth.
  double least_memory() {
    double enough = 1 << 30;
    for (double short_of = 1 << 14; enough > 1.03 * short_of;) {
      const double tried = std::sqrt(short_of * enough);
      try {
        ours_.one_pass({.memory_limit = static_cast<std::size_t>(tried)}, answer_);
        enough = tried;
      } catch (const std::length_error&) {
        short_of = tried;
      }
    }
    return enough;
  }

  const recipe& source_;
  const scene& objects_;
  pairscope_builder ours_;
  shape_peers shapes_;
  std::vector<entry> entries_;
  pair_list answer_;
  std::pair<std::size_t, std::uint64_t> expected_;
};

}  // namespace

once_times race_once(const recipe& source, const scene& objects) {
  return once_race(source, objects).run();
}

scene shuffled(scene objects) {
  const auto shuffle = [second = static_cast<std::ptrdiff_t>(objects.second_start)](auto& items) {
    if (items.empty()) return;
    std::mt19937_64 random;
    std::shuffle(items.begin(), items.begin() + second, random);
    std::shuffle(items.begin() + second, items.end(), random);
    items = std::vector(items);  // so that what the items own is in the new order too
  };
  shuffle(objects.boxes);
  shuffle(objects.disks);
  shuffle(objects.polygons);
  shuffle(objects.numbers);
  shuffle(objects.wkt);
  return objects;
}

}  // namespace bench
