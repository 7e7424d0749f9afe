#pragma once

// The interface between a query's two steps. An engine's `seed_finder` sends seeds to a
// `seed_sink`, which passes them to the second step in batches, so that a query can stop before all
// of its seeds are found.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "pairscope/detail/seeds/seed_set.hpp"
#include "pairscope/structures/concepts.hpp"

namespace pairscope::detail {

/// The seeds of a query: those of the current batch, and those of all earlier batches.
struct seed_batches {
  explicit seed_batches(std::size_t leaves) : fresh(leaves), earlier(leaves) {}

  /// Ends a batch, and says whether it has a new seed.
  bool seal() {
    fresh.seal();
    if (!is_first()) fresh.remove(earlier);
    return !fresh.groups().empty();
  }

  void start_next() {
    earlier.absorb(fresh.groups());
    fresh.clear();
  }

  [[nodiscard]] bool is_first() const { return earlier.groups().empty(); }

  seed_set fresh;
  seed_set earlier;
  bool is_last = false;
};

/// Takes the seeds that an engine finds, repeats included. It collects them into batches, or hands
/// each at once to a `trial`. Members that return `bool` say whether the search should go on. They
/// may run the user's code, so they must not be called inside `in_standard_mode`.
class seed_sink {
 public:
  using trial = function_ref<bool(std::uint32_t)>;
  using batch_end = function_ref<bool()>;

  /// A batch is eight times the one before, so that all together cost little more than one would.
  static constexpr std::size_t first_batch = 256;

  /// Calls `report` at the end of each full batch. If `report` is null, all seeds form one batch.
  seed_sink(seed_batches& batches, const batch_end* report, query_work& work)
      : batches_(&batches), report_(report), work_(work) {}
  seed_sink(const trial& attempt, query_work& work) : attempt_(&attempt), work_(work) {}

  /// Returns a sink that shares this one's work counters, but sends its seeds to `attempt`.
  [[nodiscard]] seed_sink redirected(const trial& attempt) const { return {attempt, work_}; }

  [[nodiscard]] bool add(std::uint32_t object) {
    if (batches_ == nullptr) return (*attempt_)(object);
    batches_->fresh.add(object);
    return ++added_ < batch_size_ || end_batch();
  }

  [[nodiscard]] bool add_all(std::span<const std::uint32_t> objects) {
    for (const std::uint32_t object : objects) {
      if (!add(object)) return false;
    }
    return true;
  }

  /// Runs the second step on the current batch, and starts the next.
  [[nodiscard]] PAIRSCOPE_NOINLINE bool end_batch() {
    added_ = 0;
    batch_size_ = 8 * std::min<std::size_t>(batch_size_, 1 << 27);
    if (report_ == nullptr) return true;
    if (!(*report_)()) return false;
    batches_->start_next();
    return true;
  }

  /// Counts a search's work, and says whether it ran to its end.
  [[nodiscard]] bool finished(search_status status) {
    work_.nodes_visited += status.nodes_visited;
    return !status.stopped;
  }

  [[nodiscard]] std::uint64_t& nodes_visited() { return work_.nodes_visited; }

  /// Counts a linear scan as one node for each leaf's worth of items.
  void scanned(std::size_t items) { work_.nodes_visited += blocks_for(items); }

 private:
  seed_batches* batches_ = nullptr;
  const batch_end* report_ = nullptr;
  const trial* attempt_ = nullptr;
  query_work& work_;
  std::size_t added_ = 0;
  std::size_t batch_size_ = first_batch;
};

/// The paper's first step, which is what sets an engine apart.
/// `index(core, geometry, options, step)` prepares a finder, once. `find` takes a window that the
/// dense core has clipped, and must seed at least one object of every pair in it; for shapes in the
/// plane, both objects. It returns false if the sink stopped it.
template <class Finder>
concept seed_finder = reports_memory<Finder> &&
                      requires(const Finder& finder, const typename Finder::core_type& core,
                               const typename Finder::window_type& window, seed_sink& seeds) {
                        typename Finder::policy_type;
                        { finder.find(window, core, seeds) } -> std::same_as<bool>;
                      };

}  // namespace pairscope::detail
