#pragma once

// The set of clashing groups behind `group_pairs`. Nearly every call is a lookup, so threads read
// it without a lock, and take one only to add a new clash.

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "pairscope/detail/objects/input_sets.hpp"
#include "pairscope/detail/report/pair_fold.hpp"
#include "pairscope/options.hpp"

namespace pairscope::detail {

/// An `index_pairs` or a `pass_pairs`.
template <class Pairs>
concept foldable = requires(const Pairs& pairs, pair_fold& fold) { pairs.send_to(fold); };

class group_table final : public pair_fold {
 public:
  template <foldable Pairs>
  static std::vector<group_pair> of(const Pairs& pairs) {
    group_table table(pairs.has_two_sets());
    std::unordered_map<std::uint64_t, std::uint32_t> numbers;
    for (std::size_t colour = 0; colour < 2; ++colour) {
      std::vector<std::uint32_t>& own = table.numbers_[colour];
      own.resize(pairs.id_count(colour));
      std::optional<std::uint64_t> last;
      std::uint32_t number = 0;
      for (std::uint32_t id = 0; id < own.size(); ++id) {
        // The objects of a group mostly follow each other.
        if (const auto group = pairs.tag(colour, id).group; group != last)
          number = (last = group) ? table.number_of(*group, numbers) : 0;
        own[id] = number;
      }
    }
    pairs.send_to(table);
    std::ranges::sort(table.found_);
    return std::move(table.found_);
  }

  std::size_t keep_news(std::span<id_pair> pairs, std::uint32_t second_start) override {
    const hash_set& known = *newest_.load(std::memory_order_acquire);
    return keep_passing(pairs, [&](id_pair pair) {
      return is_new(known, key_of({pair.first, pair.second - second_start}));
    });
  }

  void take(std::span<const id_pair> pairs) override {
    for (const id_pair pair : pairs) {
      if (is_new(*newest_.load(std::memory_order_acquire), key_of(pair))) add(pair);
    }
  }

 private:
  /// It has open addressing, and 0 marks a free place.
  using hash_set = std::vector<std::atomic<std::uint64_t>>;

  explicit group_table(bool has_two_sets)
      : pair_fold(false), has_two_sets_(has_two_sets), newest_(&sets_.emplace_back(256)) {}

  std::uint32_t number_of(std::uint64_t group,
                          std::unordered_map<std::uint64_t, std::uint32_t>& numbers) {
    const auto [entry, is_first] =
        numbers.try_emplace(group, static_cast<std::uint32_t>(groups_.size()));
    if (is_first) groups_.push_back(group);
    return entry->second;
  }

  /// The numbers of a pair's groups in one word, or 0 if it lacks one.
  [[nodiscard]] std::uint64_t key_of(id_pair ids) const {
    const id_pair own =
        ordered_pair(numbers_[0][ids.first], numbers_[has_two_sets_ ? 1 : 0][ids.second],
                     has_two_sets_ ? pair_order::own_first : pair_order::ascending);
    return std::min(own.first, own.second) != 0 ? std::uint64_t{own.first} << 32 | own.second : 0;
  }

  /// Where the key is, or else where it would go.
  static std::size_t place_of(const hash_set& set, std::uint64_t key) {
    for (auto at = static_cast<std::size_t>(key * 0x9e3779b97f4a7c15 >> 32);; ++at) {
      at &= set.size() - 1;
      const std::uint64_t held = set[at].load(std::memory_order_relaxed);
      if (held == key || held == 0) return at;
    }
  }

  static bool is_new(const hash_set& set, std::uint64_t key) {
    return key != 0 && set[place_of(set, key)].load(std::memory_order_relaxed) != key;
  }

  void add(id_pair ids) {
    const std::scoped_lock lock(mutex_);
    const std::uint64_t key = key_of(ids);
    hash_set& known = sets_.back();
    if (known[place_of(known, key)].exchange(key) == key) return;
    group_pair clash{groups_[key >> 32], groups_[key & nobody], ids};
    if (!has_two_sets_ && clash.first > clash.second) std::swap(clash.first, clash.second);
    found_.push_back(clash);
    if (3 * found_.size() < known.size()) return;
    hash_set& larger = sets_.emplace_back(2 * known.size());
    for (const std::uint64_t held : known) larger[place_of(larger, held)] = held;
    newest_.store(&larger, std::memory_order_release);
  }

  bool has_two_sets_;
  std::array<std::vector<std::uint32_t>, 2> numbers_;  // by colour and id; 0 for no group
  std::vector<std::uint64_t> groups_{0};               // by number
  std::deque<hash_set> sets_;  // the older ones stay, since a thread may still read them
  std::atomic<const hash_set*> newest_;
  std::mutex mutex_;
  std::vector<group_pair> found_;
};

}  // namespace pairscope::detail
