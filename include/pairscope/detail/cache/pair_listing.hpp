#pragma once

// How static and editable indexes fill their caches from the column join. An object is *dense* if
// its keys meet those of too many others. A pair is listed unless both of its objects are dense, so
// even quadratically many pairs cost no more than the cache's budget.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "pairscope/detail/join/column_join.hpp"

namespace pairscope::detail {

/// Pairs of slots, in runs that lie in a few large arrays.
struct pair_listing {
  buffer<std::span<id_pair>> runs;
  buffer<buffer<id_pair>> arrays;
  std::size_t size = 0;
  bool is_whole = true;  ///< If not, the listing was given up, and is empty.
};

template <std::size_t D>
class pair_lister {
 public:
  /// `input.exclusions` may be filled in later.
  explicit pair_lister(const join_input<D>& given)
      : input(given), plan(column_join<D>::plan_for(given)) {}

  /// Lists the pairs that pass `meet`, unless their keys decide, and then `wanted`. Both are called
  /// from many threads. Gives up on more than `most` pairs, or on four times as many tests.
  [[nodiscard]] PAIRSCOPE_NOINLINE pair_listing list(pair_filter meet, pair_filter wanted,
                                                     std::size_t most,
                                                     const build_step& step) const {
    if (!input.exclusions.empty() &&
        std::memchr(input.exclusions.data(), 0, input.exclusions.size()) == nullptr)
      return {};
    column_join<D> join(input, plan, step);
    shared_listing shared{meet, wanted, thin, most, buffer<pair_listing>(join.tasks())};
    join.run([&](bool is_caller) {
      listing_client client(shared);
      join.work(client, is_caller);
    });
    pair_listing all;
    all.is_whole = shared.fits();
    if (!all.is_whole) return all;
    all.size = static_cast<std::size_t>(shared.pairs);
    for (pair_listing& task : shared.tasks) {
      all.runs.append(task.runs);
      for (buffer<id_pair>& array : task.arrays) all.arrays.push_back(std::move(array));
    }
    return all;
  }

  /// For each object, the number of others whose keys meet its own, whatever their tags. It is
  /// near-linear however many those are.
  [[nodiscard]] PAIRSCOPE_NOINLINE buffer<std::uint32_t> count_neighbours(
      const build_step& step) const {
    column_join<D> join({input.keys, key_meaning::exact, input.second_start}, plan, step);
    buffer<counter> counts(input.keys.size());
    join.run([&](bool is_caller) {
      counting_client client(counts, thin, join.threads() > 1);
      join.work(client, is_caller);
    });
    buffer<std::uint32_t> neighbours(counts.size());
    for (std::size_t slot = 0; slot < counts.size(); ++slot) neighbours[slot] = counts[slot].value;
    return neighbours;
  }

  /// Whether the keys of every object meet those of at least four in a sample of 64 of its possible
  /// partners, as in a pile. That is far quicker to find out than the numbers of neighbours.
  [[nodiscard]] bool are_all_crowded() const {
    const std::size_t split = input.second_start;
    for (std::size_t slot = 0; slot < input.keys.size(); ++slot) {
      const auto others =
          slot < split || split == 0 ? input.keys.subspan(split) : input.keys.first(split);
      std::size_t met = 0;
      for (std::size_t draw = 0; draw < 64 && met < 4; ++draw)
        met += meets(input.keys[slot], others[draw * others.size() / 64]) ? 1U : 0U;
      if (met < 4) return false;
    }
    return true;
  }

  /// A `join_client::thin_out`, which is also told whether the neighbours are being counted.
  using thinner = function_ref<void(buffer<column_entry>&, join_outlet<D>&, bool)>;

  join_input<D> input;
  column_plan<D> plan;
  /// With one, objects that it tells apart are no neighbours.
  const thinner* thin = nullptr;

 private:
  /// It can be moved only so that a buffer can hold it.
  struct counter {
    counter() = default;
    counter(counter&& /*other*/) noexcept {}

    std::atomic<std::uint32_t> value = 0;
  };

  struct shared_listing {
    [[nodiscard]] bool fits() const { return pairs <= most && tests / 4 <= most; }

    pair_filter meet;
    pair_filter wanted;
    const thinner* thin;
    std::uint64_t most;
    buffer<pair_listing> tasks;
    std::atomic<std::uint64_t> pairs = 0;
    std::atomic<std::uint64_t> tests = 0;
  };

  class listing_client final : public join_client<D> {
   public:
    explicit listing_client(shared_listing& shared) : join_client<D>(bulk::none), shared_(shared) {}

    std::size_t keep_meeting(std::span<id_pair> pairs) override {
      const std::size_t kept = shared_.meet(pairs);
      shared_.tests += pairs.size() - kept;
      return kept;
    }

    bool take(std::span<id_pair> pairs) override {
      shared_.tests += pairs.size();
      pairs = pairs.first(shared_.wanted(pairs));
      shared_.pairs += pairs.size();
      if (!shared_.fits()) return false;
      if (pairs.empty()) return true;
      if (room_.size() < pairs.size())
        room_ =
            task_->arrays.emplace_back(std::clamp<std::size_t>(held_ / 2, pairs.size(), 1 << 21));
      std::copy_n(pairs.data(), pairs.size(), room_.data());
      task_->runs.push_back(room_.first(pairs.size()));
      room_ = room_.subspan(pairs.size());
      held_ += pairs.size();
      return true;
    }

    void thin_out(buffer<column_entry>& entries, join_outlet<D>& outlet) override {
      if (shared_.thin != nullptr) (*shared_.thin)(entries, outlet, false);
    }

    bool begin(std::size_t task) override {
      task_ = &shared_.tasks[task];
      return true;
    }

   private:
    shared_listing& shared_;
    pair_listing* task_ = nullptr;
    std::span<id_pair> room_;  // what is left of this thread's last array
    std::size_t held_ = 0;
  };

  class counting_client final : public join_client<D> {
   public:
    counting_client(buffer<counter>& all, const thinner* thin, bool is_shared)
        : join_client<D>(bulk::counts), all_(all.data()), thin_(thin), is_shared_(is_shared) {}

    bool take(std::span<id_pair> pairs) override {
      for (const id_pair pair : pairs) {
        add(pair.first, 1);
        add(pair.second, 1);
      }
      return true;
    }

    void take_neighbours(member_span slots, member_span neighbours) override {
      for (std::size_t at = 0; at < slots.size(); ++at) add(slots[at], neighbours[at]);
    }

    void thin_out(buffer<column_entry>& entries, join_outlet<D>& outlet) override {
      if (thin_ != nullptr) (*thin_)(entries, outlet, true);
    }

   private:
    void add(std::uint32_t slot, std::uint32_t more) {
      constexpr auto relaxed = std::memory_order_relaxed;
      if (!is_shared_)
        return all_[slot].value.store(all_[slot].value.load(relaxed) + more, relaxed);
      all_[slot].value.fetch_add(more, relaxed);
    }

    counter* all_;
    const thinner* thin_;
    bool is_shared_;
  };
};

/// Halves `most` until the objects with at most that many neighbours have at most `budget` in all.
inline std::size_t most_neighbours(member_span neighbours, std::size_t most, std::uint64_t budget) {
  for (; most > 0; most /= 2) {
    std::uint64_t sum = 0;
    for (const std::uint32_t count : neighbours) sum += count <= most ? count : 0;
    if (sum <= budget) break;
  }
  return most;
}

/// A 1 for each object that has more than `most` neighbours.
inline buffer<std::uint8_t> dense_among(member_span neighbours, std::size_t most) {
  buffer<std::uint8_t> is_dense(neighbours.size());
  for (std::size_t slot = 0; slot < neighbours.size(); ++slot)
    is_dense[slot] = neighbours[slot] > most ? 1 : 0;
  return is_dense;
}

}  // namespace pairscope::detail
