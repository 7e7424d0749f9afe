#pragma once

// A static index over some objects of a larger index. It is an ordinary `pipeline`, with slots and
// ids of its own, which this class translates into the user's ids. An editable index keeps its
// dense objects in one, and `clearance_parts` has some for each clearance.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <utility>

#include "pairscope/detail/objects/object_store.hpp"
#include "pairscope/detail/report/pair_sink.hpp"

namespace pairscope::detail {

/// The objects of a nested index, in the order of their slots there.
struct nested_objects {
  /// Adds an object to the set that has not been ended yet.
  void add(std::uint32_t slot, std::uint32_t id, const object_tag& tag) {
    slots.push_back(slot);
    ids.push_back(id);
    tags.push_back(tag);
    has_tags |= tag.group || ~tag.layers != 0;
  }

  void end_set() { sets.add(slots.size() - sets.objects()); }

  pair_order order;               ///< How to report an id of the first set with its partner's.
  buffer<std::uint32_t> slots{};  ///< In the larger index.
  buffer<std::uint32_t> ids{};
  buffer<object_tag> tags{};
  input_sets sets{};
  bool has_tags = false;
};

/// An object that is removed stays in the pipeline as *stale*, and queries drop its pairs. Copies
/// share the pipeline, which never changes. `Pipeline` is unconstrained so that it may be
/// incomplete.
template <class Pipeline>
class nested_index {
 public:
  using question = function_ref<void(const Pipeline&, pair_sink&)>;

  nested_index() = default;

  /// Copies the objects from a list, and indexes them. Charges the current meter.
  template <object_list List>
  PAIRSCOPE_COLD nested_index(const List& from, nested_objects&& chosen, options settings,
                              const build_step& step)
      : names_{std::move(chosen.ids), chosen.sets.second_start, chosen.order} {
    names_.ids.shrink_to_fit();
    if (chosen.slots.size() < 2) return;
    settings.tags = std::span(chosen.tags).first(chosen.has_tags ? chosen.tags.size() : 0);
    settings.clearances = {};
    rename(settings.keep);
    settings.progress = [&step](double done) {
      step.report(done);
      return true;
    };
    build(settings, [&] {
      input<List> given{List(settings), chosen.sets};
      given.list.reserve(chosen.slots.size());
      for (std::size_t at = 0; at < chosen.slots.size(); ++at)
        given.list.put(at, from, chosen.slots[at]);
      return given;
    });
  }

  [[nodiscard]] const Pipeline* index() const { return index_.get(); }

  [[nodiscard]] std::size_t stale() const { return stale_; }

  void remove(std::size_t nested_slot) noexcept {
    names_.ids[nested_slot] = nobody;
    ++stale_;
  }

  /// Runs `ask` on the pipeline, and calls `take(pairs, dropped)` for each run of pairs until a
  /// call returns false. `pairs` has the live pairs in the user's ids, and `dropped` counts the
  /// stale ones.
  void search(question ask, query_work& work,
              function_ref<bool(std::span<id_pair>, std::size_t)> take) const {
    const auto in_users_ids = [&](std::span<const id_pair> run) {
      std::array<id_pair, 512> some;
      for (std::size_t at = 0; at < run.size(); at += some.size()) {
        const std::span<const id_pair> part =
            run.subspan(at, std::min(some.size(), run.size() - at));
        std::size_t kept = 0;
        for (const id_pair pair : part) {
          const id_pair ids = some[kept] = names_.of(pair);
          kept += std::max(ids.first, ids.second) != nobody ? 1U : 0U;
        }
        if (!take({some.data(), kept}, part.size() - kept)) return false;
      }
      return true;
    };
    if (!index_) return;
    const pair_sink::consumer consume(in_users_ids);
    pair_sink all(consume);
    ask(*index_, all);
    work.seeds += all.work.seeds;
    work.nodes_visited += all.work.nodes_visited;
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return bytes_ + names_.ids.capacity() * sizeof(std::uint32_t);
  }

  void save(field_visitor auto& write) const {
    write(names_, stale_, static_cast<std::uint8_t>(index_ != nullptr));
    if (index_) write(*index_);
  }

  void load(field_visitor auto& read) {
    std::uint8_t has_index = 0;
    read(names_, stale_, has_index);
    if (has_index == 0) return;
    options settings = *read.settings;
    rename(settings.keep);
    const options* const outer = std::exchange(read.settings, &settings);
    index_ = Pipeline::restored(settings, read);
    read.settings = outer;
    bytes_ += index_->memory_usage();
  }

 private:
  /// Translates the pipeline's ids into the user's.
  struct naming {
    buffer<std::uint32_t> ids;  // by nested slot; `nobody` for a stale object
    std::uint32_t second_start = 0;
    pair_order order = pair_order::ascending;

    void fields(field_visitor auto& visit) const { visit(ids, second_start, order); }

    [[nodiscard]] PAIRSCOPE_INLINE id_pair of(id_pair own) const {
      return ordered_pair(ids[own.first], ids[own.second + second_start], order);
    }
  };

  /// Wraps the user's `keep`, so that the pipeline can call it with its own ids.
  void rename(keep_rule& keep) {
    if (!keep) return;
    const std::shared_ptr<const naming> names(new naming(names_));
    bytes_ = names->ids.capacity() * sizeof(std::uint32_t);
    keep = [users = keep, names](std::uint32_t a, std::uint32_t b) {
      const id_pair ids = names->of({a, b});
      return std::max(ids.first, ids.second) == nobody || users(ids.first, ids.second);
    };
  }

  /// The pipeline's build has a meter of its own, limited to what the current meter has left. If it
  /// runs out, the current meter throws, so that the message names that meter's limit.
  void build(options& settings, const auto& read) {
    memory_meter& meter = *current_meter;
    settings.memory_limit = meter.available();
#if defined(PAIRSCOPE_HAS_EXCEPTIONS)
    try {
      index_ = Pipeline::build(settings, read);
    } catch (const std::length_error&) {
      meter.refuse();
    }
#else
    index_ = Pipeline::build(settings, read);
#endif
    const std::size_t held = index_->memory_usage();
    meter.charge(held);
    bytes_ += held;
  }

  std::shared_ptr<const Pipeline> index_;
  naming names_;
  std::size_t stale_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace pairscope::detail
