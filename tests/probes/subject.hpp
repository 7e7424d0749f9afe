#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

#include "fixtures/oracle.hpp"
#include "pairscope/components.hpp"
#include "pairscope/files.hpp"
#include "pairscope/group_pairs.hpp"
#include "pairscope/pairscope.hpp"

// Any index behind one run-time interface, on a stock of objects and windows that are named by
// their numbers. So the histories are compiled once, and run on every engine.

namespace probes {

using oracle::pair_list;
using pairscope::input_set;
using id_list = std::vector<std::uint32_t>;

struct item {
  std::uint32_t object;
  pairscope::object_tag tag;
  double clearance;
};

/// What `components` and `group_pairs` give. Two sets have no components.
struct summary {
  id_list components;
  std::vector<pairscope::group_pair> groups;
};

template <class Index, class... Window>
summary summary_of(const Index& index, const Window&... window) {
  summary made{{}, group_pairs(index, window...)};
  try {
    made.components = components(index, window...);
  } catch (const std::invalid_argument&) {
    made.components.clear();
  }
  return made;
}

struct subject {
  virtual ~subject() = default;

  virtual pair_list pairs(std::size_t window) const = 0;
  virtual std::optional<pair_list> owned_pairs(std::size_t tile) const = 0;
  virtual std::uint64_t count(std::size_t window) const = 0;
  virtual bool any(std::size_t window) const = 0;
  virtual summary summed_up(std::size_t window) const = 0;
  virtual id_list hits(input_set set, const item& shape) const = 0;
  /// How often a visitor that stops at once is called.
  virtual std::size_t calls_until_stopped(input_set set, const item& shape) const = 0;
  virtual id_list partners(input_set set, std::uint32_t id) const = 0;
  virtual std::pair<pairscope::object_tag, double> rules_of(input_set set,
                                                            std::uint32_t id) const = 0;
  /// Null if this kind is not tested through files.
  virtual std::unique_ptr<subject> reloaded(const std::filesystem::path& path,
                                            const pairscope::options& settings,
                                            pairscope::file_check check) const = 0;
  virtual std::unique_ptr<subject> copy() const = 0;

  // These do nothing to a static index.
  virtual void insert(input_set set, const std::vector<item>& items) = 0;
  virtual void replace(input_set set, const id_list& ids, const id_list& objects) = 0;
  virtual void erase(input_set set, const id_list& ids) = 0;
  virtual void set_clearance(input_set set, std::uint32_t id, double clearance) = 0;
  virtual void watch() = 0;
  virtual pairscope::pair_changes take_changes() = 0;
};

using builder =
    std::function<std::unique_ptr<subject>(const std::vector<id_list>&, const pairscope::options&)>;

template <class Geometry, class Window>
struct stock {
  std::vector<Geometry> chosen(const id_list& numbers) const {
    std::vector<Geometry> some;
    for (const std::uint32_t number : numbers) some.push_back(objects[number]);
    return some;
  }

  std::vector<Geometry> objects;
  std::vector<Window> windows;
};

template <class Index, class Stock, bool HasFiles>
struct adapter final : subject {
  static constexpr bool edits = requires(Index& own) { own.watch(); };

  adapter(Index own, const Stock& all) : index(std::move(own)), from(all) {}

  pair_list pairs(std::size_t window) const override { return index.pairs(from.windows[window]); }
  std::optional<pair_list> owned_pairs(std::size_t tile) const override {
    pair_list found;
    const auto note = [&](std::uint32_t a, std::uint32_t b) { found.push_back({a, b}); };
    if constexpr (requires { index.for_each_owned_pair(from.windows[tile], note); }) {
      index.for_each_owned_pair(from.windows[tile], note);
      return found;
    }
    return std::nullopt;
  }
  std::uint64_t count(std::size_t window) const override {
    return index.count(from.windows[window]);
  }
  bool any(std::size_t window) const override { return index.any(from.windows[window]); }
  summary summed_up(std::size_t window) const override {
    return summary_of(index, from.windows[window]);
  }

  id_list hits(input_set set, const item& shape) const override {
    return index.hits(set, from.objects[shape.object], {shape.tag, shape.clearance});
  }
  std::size_t calls_until_stopped(input_set set, const item& shape) const override {
    std::size_t calls = 0;
    index.for_each_hit(set, from.objects[shape.object], [&](std::uint32_t) { return ++calls == 0; },
                       {shape.tag, shape.clearance});
    return calls;
  }
  id_list partners(input_set set, std::uint32_t id) const override {
    return index.partners(set, id);
  }
  std::pair<pairscope::object_tag, double> rules_of(input_set set,
                                                    std::uint32_t id) const override {
    return {index.tag(set, id), index.clearance(set, id)};
  }

  std::unique_ptr<subject> reloaded(const std::filesystem::path& path,
                                    const pairscope::options& settings,
                                    pairscope::file_check check) const override {
    if constexpr (HasFiles) {
      pairscope::save(index, path);
      return std::make_unique<adapter>(pairscope::load<Index>(path, settings, check), from);
    }
    return nullptr;
  }
  std::unique_ptr<subject> copy() const override { return std::make_unique<adapter>(index, from); }

  void insert(input_set set, const std::vector<item>& items) override {
    if constexpr (edits) {
      id_list objects;
      std::vector<pairscope::object_tag> tags;
      std::vector<double> clearances;
      for (const item& each : items) {
        objects.push_back(each.object);
        tags.push_back(each.tag);
        clearances.push_back(each.clearance);
      }
      if (items.size() == 1) {
        index.insert(set, from.objects[objects[0]], tags[0], clearances[0]);
      } else {
        index.insert_range(set, from.chosen(objects), tags, clearances);
      }
    }
  }
  void replace(input_set set, const id_list& ids, const id_list& objects) override {
    if constexpr (edits) index.replace_range(set, ids, from.chosen(objects));
  }
  void erase(input_set set, const id_list& ids) override {
    if constexpr (edits) index.erase_range(set, ids);
  }
  void set_clearance(input_set set, std::uint32_t id, double clearance) override {
    if constexpr (edits) index.set_clearance(set, id, clearance);
  }
  void watch() override {
    if constexpr (edits) index.watch();
  }
  pairscope::pair_changes take_changes() override {
    if constexpr (edits) return index.take_changes();
    return {};
  }

  Index index;
  const Stock& from;
};

/// The stock must outlive the builder.
template <class Index, bool HasFiles = false, class Stock>
builder builder_of(const Stock& from) {
  return [&from](const std::vector<id_list>& sets, const pairscope::options& settings) {
    return std::make_unique<adapter<Index, Stock, HasFiles>>(
        sets.size() == 1 ? Index(from.chosen(sets[0]), settings)
                         : Index(from.chosen(sets[0]), from.chosen(sets[1]), settings),
        from);
  };
}

/// Lists all pairs with `one_pass`, counts them and sums them up.
using pass_runner = std::function<std::tuple<pair_list, std::uint64_t, summary>(
    const std::vector<id_list>&, const pairscope::options&)>;

template <class Stock>
pass_runner pass_over(const Stock& from) {
  return [&from](const std::vector<id_list>& sets, const pairscope::options& settings) {
    const auto first = from.chosen(sets[0]);
    const auto second = from.chosen(sets.back());
    const auto pass = sets.size() == 1 ? pairscope::one_pass(first, settings)
                                       : pairscope::one_pass(first, second, settings);
    return std::tuple(pass.pairs(), pass.count(), summary_of(pass));
  };
}

}  // namespace probes
