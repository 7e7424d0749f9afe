#pragma once

// The static index over the settled dense objects of an editable index. It is an ordinary
// `pipeline`, with slots and ids of its own, which this class translates into the user's ids. An
// object that leaves stays in the pipeline as *stale*, and queries drop its pairs.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <utility>

#include "pairscope/detail/edits/live_objects.hpp"
#include "pairscope/detail/objects/object_store.hpp"
#include "pairscope/detail/report/pair_sink.hpp"
#include "pairscope/detail/support/memory.hpp"

namespace pairscope::detail {

/// The backend of a static index, of any engine.
template <class Pipeline>
concept built_pipeline = object_store<typename Pipeline::store_type>;

/// An object's *settled slot* is its slot in the pipeline. Copies share the pipeline, which never
/// changes.
template <built_pipeline Pipeline>
class settled_index {
 public:
  using list = typename Pipeline::list;

  settled_index() = default;

  /// Indexes the objects of the chosen slots, which must list the first set before the second. An
  /// object's position in that list is its settled slot. Charges the current meter.
  settled_index(const live_objects<list>& objects, std::span<const std::uint32_t> chosen_slots,
                const build_step& step) {
    input_sets sets;
    const auto is_first = [&](std::uint32_t slot) { return objects[slot].colour == 0; };
    sets.add(static_cast<std::size_t>(std::ranges::count_if(chosen_slots, is_first)));
    if (objects.colour_count() == 2) sets.add(chosen_slots.size() - sets.sizes[0]);
    names_ = {buffer<std::uint32_t>(chosen_slots.size()), sets.second_start, objects.order_for(0)};
    buffer<object_tag> tags(chosen_slots.size());
    bool has_tags = false;
    for (std::size_t settled_slot = 0; settled_slot < chosen_slots.size(); ++settled_slot) {
      const object_record& own = objects[chosen_slots[settled_slot]];
      names_.ids[settled_slot] = own.id;
      tags[settled_slot] = own.tag.plain();
      has_tags |= own.tag.has_group != 0 || ~own.tag.layers != 0;
    }
    if (chosen_slots.size() < 2) return;

    options chosen = objects.settings();
    if (has_tags) chosen.tags = tags;
    chosen.keep = renamed(chosen.keep);
    chosen.progress = [&](double done) {
      step.report(done);
      return true;
    };
    build(chosen, [&] {
      input<list> given{list(chosen), sets};
      given.list.reserve(chosen_slots.size());
      for (std::size_t at = 0; at < chosen_slots.size(); ++at)
        given.list.put(at, objects.geometry(), chosen_slots[at]);
      return given;
    });
  }

  [[nodiscard]] const Pipeline* index() const { return index_.get(); }

  [[nodiscard]] std::size_t stale() const { return stale_; }

  void remove(std::size_t settled_slot) noexcept {
    names_.ids[settled_slot] = nobody;
    ++stale_;
  }

  /// Runs `ask` on the pipeline, and calls `take(pairs, dropped)` for each run of pairs until a
  /// call returns false. `pairs` has the live pairs in the user's ids, and `dropped` counts the
  /// stale ones.
  void search(function_ref<void(const Pipeline&, pair_sink&)> ask, query_work& work,
              function_ref<bool(std::span<id_pair>, std::size_t)> take) const {
    const auto rename = [&](std::span<const id_pair> run) {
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
    const pair_sink::consumer consume(rename);
    pair_sink all(consume);
    ask(*index_, all);
    work.seeds += all.work.seeds;
    work.nodes_visited += all.work.nodes_visited;
  }

  [[nodiscard]] std::size_t memory_usage() const { return bytes_ + heap_bytes(names_.ids); }

  void save(field_visitor auto& write) const {
    write(names_, stale_, static_cast<std::uint8_t>(index_ != nullptr));
    if (index_) write(*index_);
  }

  void load(field_visitor auto& read) {
    std::uint8_t has_index = 0;
    read(names_, stale_, has_index);
    if (has_index == 0) return;
    options chosen = read.settings();
    chosen.keep = renamed(chosen.keep);
    index_ = Pipeline::restored(chosen, read);
    bytes_ += index_->memory_usage();
  }

 private:
  /// Translates the pipeline's ids into the user's.
  struct naming {
    buffer<std::uint32_t> ids;  // by settled slot; `nobody` for a stale object
    std::uint32_t second_start = 0;
    pair_order order = pair_order::ascending;

    void fields(field_visitor auto& visit) const { visit(ids, second_start, order); }

    [[nodiscard]] PAIRSCOPE_INLINE id_pair of(id_pair own) const {
      return ordered_pair(ids[own.first], ids[own.second + second_start], order);
    }
  };

  /// Wraps the user's `keep`, so that the pipeline can call it with its own ids.
  keep_rule renamed(const keep_rule& keep) {
    if (!keep) return nullptr;
    const auto names = std::make_shared<const naming>(names_);
    bytes_ = heap_bytes(names->ids);
    return [keep, names](std::uint32_t a, std::uint32_t b) {
      const id_pair ids = names->of({a, b});
      return std::max(ids.first, ids.second) == nobody || keep(ids.first, ids.second);
    };
  }

  /// The pipeline's build has a meter of its own, limited to what the current meter has left. If it
  /// runs out, the current meter throws, so that the message names that meter's limit.
  void build(options& chosen, typename Pipeline::reader read) {
    memory_meter& meter = *current_meter;
    chosen.memory_limit = meter.available();
#if defined(PAIRSCOPE_HAS_EXCEPTIONS)
    try {
      index_ = Pipeline::build(chosen, read);
    } catch (const std::length_error&) {
      meter.refuse();
    }
#else
    index_ = Pipeline::build(chosen, read);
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
