#include <algorithm>
#include <cmath>
#include <memory>
#include <random>
#include <stdexcept>
#include <utility>

#include "contestants/contestant.hpp"
#include "results.hpp"
#include "stopwatch.hpp"

namespace bench {
namespace {

struct geometric_mean {
  double logs = 0;
  std::size_t count = 0;

  void add(double value) {
    logs += std::log(value);
    ++count;
  }

  [[nodiscard]] double value() const {
    return count == 0 ? absent : std::exp(logs / static_cast<double>(count));
  }
};

class scene_run {
 public:
  scene_run(const recipe& source, bool with_queries, bool with_worst_case)
      : with_queries_(with_queries), objects_(source.make()), bounds_(objects_.boxes.front()) {
    row_.source = source;
    row_.objects = objects_.boxes.size();
    for (const extent& box : objects_.boxes) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        bounds_.lo[axis] = std::min(bounds_.lo[axis], box.lo[axis]);
        bounds_.hi[axis] = std::max(bounds_.hi[axis], box.hi[axis]);
      }
    }
    if (source.group != family::near_miss && source.group != family::tagged)
      row_.once = race_once(source, objects_);
    if (source.group == family::real) row_.once_shuffled = race_once(source, shuffled(objects_));
    build_ours(with_queries && with_worst_case);
    build_peers();
  }

  row run() {
    if (!with_queries_) return row_;
    for (const double share :
         objects_.near_miss_window ? std::vector{0.0} : std::vector{1e-4, 1e-3, 1e-2, 0.1, 1.0}) {
      drop_hopeless_peers();
      if (share < 1) row_.cells.push_back(measure_cell(share, true));
      row_.cells.push_back(measure_cell(share, false));
    }
    return row_;
  }

 private:
  struct timed_peer : peer {
    double last_seconds = 0;
    bool is_packed_tree = false;
  };

  [[nodiscard]] engine kind() const { return row_.source.kind; }
  [[nodiscard]] bool has_shapes() const { return kind() >= engine::disks; }

  void build_ours(bool with_worst_case) {
    build_ = [this, untagged = builder_for(kind(), objects_).index](bool worst_case,
                                                                    pairscope::options settings) {
      settings.clearance = objects_.clearance;
      settings.tags = objects_.tags;
      return untagged(worst_case, settings);
    };
    const auto cost = [&](auto& index, bool worst_case) {
      const double seconds = build_seconds(index, [&] { return build_(worst_case, {}); });
      return index_cost{seconds, static_cast<double>(index->memory_usage())};
    };
    if (row_.source.group == family::light && row_.objects >= 100000) {
      const auto on = [&](unsigned threads) {
        return build_seconds(
            packed_, [&] { return build_(false, {.threads = threads}); }, clock::wall);
      };
      row_.two_thread_speedup = on(1) / on(2);
    }
    row_.packed = cost(packed_, false);
    time_load();
    if (with_queries_) cache_off_ = build_(false, {.cache_bytes_per_object = 0});
    if (with_worst_case && kind() <= engine::polygons) row_.worst_case = cost(worst_case_, true);
    row_.pairs = objects_.near_miss_window ? absent : static_cast<double>(packed_->count(bounds_));
  }

  void time_load() {
    const auto file = std::filesystem::temp_directory_path() /
                      ("pairscope_benchmark_" + std::to_string(std::random_device()()));
    packed_->save(file);
    std::unique_ptr<pairscope_index> loaded;
    row_.load = build_seconds(loaded, [&] { return packed_->load(file); });
    std::filesystem::remove(file);
    const extent window = objects_.near_miss_window.value_or(bounds_);
    if (loaded->count(window) != packed_->count(window))
      throw std::runtime_error("a loaded index counts other pairs on " + row_.source.title());
  }

  void build_peers() {
    for (extent& box : objects_.boxes) {  // Peers know no clearance.
      for (std::size_t axis = 0; axis < dimension_of(kind()); ++axis) {
        box.lo[axis] -= objects_.clearance / 2;
        box.hi[axis] += objects_.clearance / 2;
      }
    }
    const shape_peers shapes = peers_for(kind(), objects_);
    if (shapes.own_index) peers_.push_back({*shapes.own_index});
    box_peers_ = make_box_peers(dimension_of(kind()), objects_, shapes.test);
    std::shared_ptr<void> tree;
    row_.tree_build = build_seconds(tree, [&] { return box_peers_->build_tree(); });
    if (!with_queries_) return;
    for (const peer& each : box_peers_->joining()) peers_.push_back({each});
    if (row_.pairs <= 64 * static_cast<double>(row_.objects)) {
      packed_->pairs(bounds_, answer_);
      peers_.push_back({box_peers_->tree_of_pairs(answer_)});
      peers_.push_back(
          {packed_tree_of_pairs(dimension_of(kind()), objects_, shapes.test.get(), answer_)});
      peers_.back().is_packed_tree = true;
    }
  }

  /// A slow peer that is far behind a like one only falls further behind on larger windows.
  void drop_hopeless_peers() {
    double best = HUGE_VAL;
    for (const timed_peer& each : peers_) {
      if (!each.stores_pairs) best = std::min(best, each.last_seconds);
    }
    std::erase_if(peers_, [&](const timed_peer& each) {
      return each.last_seconds > 0.05 && each.last_seconds > 2 * best;
    });
  }

  /// Around a random object. A near-miss window moves only along the objects that it holds.
  extent random_window(double share) {
    const std::size_t dimension = dimension_of(kind());
    if (objects_.near_miss_window) {
      extent window = *objects_.near_miss_window;
      for (std::size_t axis = 0; axis + 1 < dimension; ++axis) {
        const double side = window.hi[axis] - window.lo[axis];
        window.lo[axis] += side * near_miss::fraction(random_) / 50;
        window.hi[axis] -= side * near_miss::fraction(random_) / 50;
      }
      return window;
    }
    if (share == 1) return bounds_;
    const extent& object = objects_.boxes[random_() % objects_.boxes.size()];
    extent window{};
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      const double side = (bounds_.hi[axis] - bounds_.lo[axis]) *
                          std::pow(share, 1 / static_cast<double>(dimension));
      window.lo[axis] =
          (object.lo[axis] + object.hi[axis]) / 2 - side * near_miss::fraction(random_);
      window.hi[axis] = window.lo[axis] + side;
    }
    return window;
  }

  void choose_windows(std::size_t count, double share) {
    windows_.resize(count);
    for (extent& window : windows_) window = random_window(share);
  }

  [[nodiscard]] double mean_pairs() const {
    std::uint64_t total = 0;
    for (const extent& window : windows_) total += packed_->count(window);
    return static_cast<double>(total) / static_cast<double>(windows_.size());
  }

  /// Fresh windows are each asked once, in three batches. Repeated ones are asked in a loop.
  template <std::invocable<const extent&> Query>
  double query_seconds(bool fresh, const Query& query) const {
    const std::size_t batch = fresh ? windows_.size() / 3 : windows_.size();
    const auto batch_seconds = [&](std::size_t round, std::size_t laps) {
      const extent* const first = &windows_[fresh ? round * batch : 0];
      std::size_t next = 0;
      return static_cast<double>(batch) * seconds_per_call(batch * laps, [&] {
               query(first[next]);
               next = next + 1 == batch ? 0 : next + 1;
             });
    };
    const double once = fresh ? HUGE_VAL : batch_seconds(0, 1);
    const auto laps = static_cast<std::size_t>(std::max(1.0, 0.002 / once));
    const double best = !fresh && once > 0.5 ? once : best_of_three([&](std::size_t round) {
      return batch_seconds(round, laps);
    });
    return best / static_cast<double>(batch);
  }

  /// Times a contestant, and checks its last answer against `packed`.
  double pairs_seconds(contestant& index, bool fresh, const std::string& name) {
    const extent* last = nullptr;
    const double seconds = query_seconds(fresh, [&](const extent& window) {
      index.pairs(window, answer_);
      last = &window;
    });
    const auto theirs = digest(answer_);
    packed_->pairs(*last, answer_);
    if (theirs != digest(answer_)) {
      throw std::runtime_error(name + " finds " + std::to_string(theirs.first) +
                               " pairs and packed finds " + std::to_string(answer_.size()) +
                               " on " + row_.source.title());
    }
    return seconds;
  }

  cell measure_cell(double share, bool fresh) {
    // As many windows as the slowest peer can answer in some hundredths of a second.
    choose_windows(share == 1 ? 1 : 8, share);
    const double pair_cost =
        kind() > engine::disks && kind() != engine::balls ? 30 : (has_shapes() ? 2 : 1);
    const double load =
        (share == 0 ? 1 : share) * static_cast<double>(row_.objects) + pair_cost * mean_pairs();
    const auto batch = static_cast<std::size_t>(std::clamp(1e5 / load, 1.0, fresh ? 1000.0 : 8.0));

    // The machine's speed drifts, so where time allows the contestants take several turns.
    constexpr std::size_t most_passes = 5;
    const double until = now(clock::wall) + 0.15;
    geometric_mean packed;
    geometric_mean cache_off;
    geometric_mean worst_case;
    std::vector<geometric_mean> theirs(peers_.size());
    do {
      choose_windows(fresh ? 3 * batch : batch, share);
      packed.add(pairs_seconds(*packed_, fresh, "packed"));
      for (std::size_t at = 0; at < peers_.size(); ++at) {
        theirs[at].add(pairs_seconds(*peers_[at].index, fresh, peers_[at].name));
      }
      cache_off.add(pairs_seconds(*cache_off_, fresh, "the cache off"));
      if (worst_case_) worst_case.add(pairs_seconds(*worst_case_, fresh, "worst_case"));
    } while (packed.count < most_passes && now(clock::wall) < until);

    cell made;
    made.share = share;
    made.fresh = fresh;
    made.packed = packed.value();
    made.cache_off = cache_off.value();
    made.worst_case = worst_case.value();
    for (std::size_t at = 0; at < peers_.size(); ++at) {
      timed_peer& each = peers_[at];
      each.last_seconds = theirs[at].value();
      if (!(made.best_peer <= each.last_seconds)) made.best_peer_name = each.name;
      made.best_peer = std::fmin(made.best_peer, each.last_seconds);
      if (!each.is_packed_tree) made.best_library = std::fmin(made.best_library, each.last_seconds);
      if (each.stores_pairs) continue;
      made.best_joining_peer = std::fmin(made.best_joining_peer, each.last_seconds);
    }
    made.pairs = mean_pairs();
    return made;
  }

  bool with_queries_;
  scene objects_;
  extent bounds_;
  row row_;
  decltype(pairscope_builder::index) build_;
  std::unique_ptr<pairscope_index> packed_;
  std::unique_ptr<pairscope_index> cache_off_;
  std::unique_ptr<pairscope_index> worst_case_;
  std::unique_ptr<box_peers> box_peers_;
  std::vector<timed_peer> peers_;
  std::mt19937_64 random_;
  std::vector<extent> windows_;
  pair_list answer_;
};

}  // namespace

row measure(const recipe& source, bool with_queries, bool with_worst_case) {
  return scene_run(source, with_queries, with_worst_case).run();
}

}  // namespace bench
