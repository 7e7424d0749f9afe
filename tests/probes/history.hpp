#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <memory>
#include <numeric>
#include <optional>
#include <random>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/saved_files.hpp"
#include "fixtures/summaries.hpp"
#include "probes/subject.hpp"

// A seeded scene with tags and clearances, a history of edits to it, and what every member must
// answer by brute force.

namespace probes {

struct question {
  std::uint32_t first;  ///< A number in the stock.
  std::uint32_t second;
  std::size_t window;  ///< Window 0 holds everything.
  double clearance;
  bool touching;
  bool owned;
};

struct world {
  std::size_t objects;
  std::size_t windows;
  double unit;  ///< Clearances are whole multiples of it.
  std::function<bool(const question&)> meet;
  std::vector<builder> statics;
  builder editable;
  pass_runner pass;
};

class history {
 public:
  /// The seed's lowest digits go through every mix of options.
  history(const world& in, std::uint32_t seed, std::size_t size) : world_(in), random_(seed) {
    settings_.touching = seed % 2 == 0;
    settings_.cache_bytes_per_object = std::array<std::size_t, 3>{1024, 0, 100}[seed / 2 % 3];
    settings_.direct_joins = below(2) == 0;
    settings_.strict_polygons = false;
    settings_.clearance = below(3) == 0 ? 2 * in.unit : 0;
    palette_ = seed % 5;
    has_tags_ = below(2) == 0;
    if (below(3) == 0)
      settings_.keep = [](std::uint32_t a, std::uint32_t b) { return (3 * a + b) % 5 != 0; };
    // Few different objects make a pile.
    variety_ = below(3) == 0 ? 5 : in.objects;
    sets_.resize(1 + below(2));
    for (auto& set : sets_) {
      for (std::size_t count = size / sets_.size(); count > 0; --count) set.emplace_back(next());
    }
  }

  void run(std::size_t edits) {
    std::vector<id_list> objects;
    std::vector<pairscope::object_tag> tags;
    std::vector<double> clearances;
    for (const auto& set : sets_) {
      objects.emplace_back();
      for (const std::optional<item>& each : set) {
        objects.back().push_back(each.value_or(item{}).object);
        tags.push_back(each.value_or(item{}).tag);
        clearances.push_back(each.value_or(item{}).clearance);
      }
    }
    pairscope::options all = settings_;
    all.tags = tags;
    all.clearances = clearances;
    for (const builder& build : world_.statics) {
      const auto index = build(objects, all);
      check(*index);
      if (const auto loaded = reloaded(*index)) check(*loaded);
    }
    if (world_.pass) {
      const auto [pairs, count, sums] = world_.pass(objects, all);
      check_summary(sums, expected(0));
      REQUIRE(oracle::sorted(pairs) == expected(0));
      REQUIRE(count == pairs.size());
    }
    if (world_.editable) edit(world_.editable(objects, all), edits);
  }

  std::size_t pairs_seen = 0;

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }
  std::uint32_t next_object() { return static_cast<std::uint32_t>(below(variety_)); }

  /// None, a few classes, a few with no 0, many, or a rare great one.
  double next_clearance() {
    const std::array<std::size_t, 5> units{0, below(3) * 2, 1 + below(3), below(20),
                                           below(15) == 0 ? 16U : 0U};
    return static_cast<double>(units[palette_]) * world_.unit;
  }

  item next() {
    item made{next_object(), {}, next_clearance()};
    if (has_tags_ && below(3) > 0) made.tag.group = below(4);
    if (has_tags_ && below(2) > 0) made.tag.layers = below(4);
    return made;
  }

  input_set name_of(std::size_t set) const {
    if (sets_.size() == 1) return input_set::only;
    return set == 0 ? input_set::first : input_set::second;
  }

  bool meet(const item& a, const item& b, std::size_t window, bool owned = false) const {
    return (a.tag.layers & b.tag.layers) != 0 && !(a.tag.group && a.tag.group == b.tag.group) &&
           world_.meet({a.object, b.object, window,
                        std::max({settings_.clearance, a.clearance, b.clearance}),
                        settings_.touching, owned});
  }

  pair_list expected(std::size_t window, bool owned = false) const {
    pair_list found;
    for (std::uint32_t a = 0; a < sets_[0].size(); ++a) {
      for (std::uint32_t b = sets_.size() == 1 ? a + 1 : 0; b < sets_.back().size(); ++b) {
        const auto &first = sets_[0][a], &second = sets_.back()[b];
        if (first && second && meet(*first, *second, window, owned) &&
            (!settings_.keep || settings_.keep(a, b)))
          found.push_back({a, b});
      }
    }
    return found;
  }

  static id_list sorted(id_list ids) {
    std::ranges::sort(ids);
    return ids;
  }

  void check(const subject& index) {
    for (std::size_t window = 0; window < world_.windows; ++window) {
      CAPTURE(window);
      const pair_list truth = expected(window);
      REQUIRE(oracle::sorted(index.pairs(window)) == truth);
      REQUIRE(index.count(window) == truth.size());
      REQUIRE(index.any(window) == !truth.empty());
      check_summary(index.summed_up(window), truth);
      if (const auto owned = index.owned_pairs(window))
        REQUIRE(oracle::sorted(*owned) == expected(window, true));
    }
    const pair_list all = expected(0);
    pairs_seen += all.size();
    for (std::size_t set = 0; set < sets_.size(); ++set) {
      for (int trial = 0; trial < 6; ++trial) {
        check_probe(index, set);
        check_object(index, set, static_cast<std::uint32_t>(below(sets_[set].size() + 1)), all);
      }
    }
  }

  void check_summary(const summary& found, const pair_list& truth) const {
    REQUIRE(found.components ==
            (sets_.size() == 1 ? oracle::components(sets_[0].size(), truth) : id_list{}));
    oracle::check_group_pairs(
        found.groups, truth, sets_.size() == 2, [&](bool is_second, std::uint32_t id) {
          return sets_[is_second ? sets_.size() - 1 : 0][id].value_or(item{}).tag.group;
        });
  }

  void check_probe(const subject& index, std::size_t set) {
    item shape = next();
    shape.object = static_cast<std::uint32_t>(below(world_.objects));
    if (below(4) == 0) shape.clearance = 2 * world_.unit;
    id_list truth;
    for (std::uint32_t id = 0; id < sets_[set].size(); ++id) {
      if (const auto& other = sets_[set][id]; other && meet(shape, *other, 0)) truth.push_back(id);
    }
    CAPTURE(set, shape.object, shape.clearance);
    REQUIRE(sorted(index.hits(name_of(set), shape)) == truth);
    REQUIRE(index.calls_until_stopped(name_of(set), shape) == (truth.empty() ? 0U : 1U));
  }

  void check_object(const subject& index, std::size_t set, std::uint32_t id, const pair_list& all) {
    CAPTURE(set, id);
    const std::optional<item> own = id < sets_[set].size() ? sets_[set][id] : std::nullopt;
    if (!own) {
      REQUIRE_THROWS_AS(index.partners(name_of(set), id), std::out_of_range);
      REQUIRE_THROWS_AS(index.rules_of(name_of(set), id), std::out_of_range);
      return;
    }
    id_list truth;
    for (const auto [first, second] : all) {
      if (set == 0 && first == id) truth.push_back(second);
      if (set == sets_.size() - 1 && second == id) truth.push_back(first);
    }
    REQUIRE(sorted(index.partners(name_of(set), id)) == sorted(truth));
    const auto [tag, clearance] = index.rules_of(name_of(set), id);
    REQUIRE((tag.group == own->tag.group && tag.layers == own->tag.layers));
    REQUIRE(clearance == own->clearance);
  }

  std::unique_ptr<subject> reloaded(const subject& index) {
    return index.reloaded(
        folder_ / "index", {.keep = settings_.keep},
        below(2) == 0 ? pairscope::file_check::rebuild : pairscope::file_check::every_byte);
  }

  void edit(std::unique_ptr<subject> index, std::size_t edits) {
    index->watch();
    pair_list before = expected(0);
    const auto without = [](const pair_list& all, const pair_list& some) {
      pair_list rest;
      std::ranges::set_difference(all, some, std::back_inserter(rest));
      return rest;
    };
    for (std::size_t step = 0; step < edits; ++step) {
      CAPTURE(step);
      edit_once(*index, below(sets_.size()));
      if (below(20) == 0) index = index->copy();
      if (below(4) > 0) continue;
      const pair_list now = expected(0);
      const pairscope::pair_changes changes = index->take_changes();
      REQUIRE(changes.appeared == without(now, before));
      REQUIRE(changes.vanished == without(before, now));
      before = now;
      if (below(3) == 0) check(*index);
      if (auto loaded = below(8) == 0 ? reloaded(*index) : nullptr) {
        index = std::move(loaded);
        REQUIRE_THROWS_AS(index->take_changes(), std::logic_error);
        index->watch();
      }
    }
    check(*index);
  }

  void edit_once(subject& index, std::size_t which) {
    auto& set = sets_[which];
    const input_set name = name_of(which);
    // A large batch is done as one build.
    const std::size_t count = below(60) == 0 && set.size() < 100 ? 90 : 1 + below(2) * below(4);
    id_list ids;
    for (std::uint32_t id = 0; id < set.size(); ++id) {
      if (set[id]) ids.push_back(id);
    }
    std::ranges::shuffle(ids, random_);
    ids.resize(std::min(ids.size(), count));
    const std::size_t kind = ids.empty() ? 0 : below(5);
    // A drag moves the same objects again and again.
    for (std::size_t steps = kind == 4 ? below(4) : 0; steps > 0; --steps) {
      id_list passed(ids.size());
      std::ranges::generate(passed, [&] { return next_object(); });
      index.replace(name, ids, passed);
    }
    if (kind == 0) {
      std::vector<item> items(count);
      std::ranges::generate(items, [&] { return next(); });
      set.insert(set.end(), items.begin(), items.end());
      return index.insert(name, items);
    }
    id_list objects;
    for (const std::uint32_t id : ids) {
      item own = set[id].value_or(item{});
      if (kind == 2) index.set_clearance(name, id, own.clearance = next_clearance());
      if (kind > 2) objects.push_back(own.object = next_object());
      set[id] = kind == 1 ? std::nullopt : std::optional(own);
    }
    if (kind == 1) index.erase(name, ids);
    if (kind > 2) index.replace(name, ids, objects);
  }

  const world& world_;
  std::mt19937 random_;
  pairscope::options settings_;
  std::size_t palette_;
  bool has_tags_;
  std::size_t variety_;
  std::vector<std::vector<std::optional<item>>> sets_;  // by id; empty if erased
  saved_files::folder folder_;
};

/// Returns how many pairs the histories had.
inline std::size_t run_histories(const world& in, std::uint32_t first_seed, std::uint32_t seeds,
                                 std::size_t size, std::size_t edits) {
  std::size_t pairs = 0;
  for (std::uint32_t seed = first_seed; seed < first_seed + seeds; ++seed) {
    CAPTURE(seed);
    history one(in, seed, size);
    one.run(edits);
    pairs += one.pairs_seen;
  }
  return pairs;
}

}  // namespace probes
