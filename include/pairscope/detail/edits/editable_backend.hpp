#pragma once

// The backend of an editable index. It maps the user's ids to slots, and leaves the objects and
// their pairs to an `edit_state`. To follow an edit, start at `apply` in `edit_apply.hpp`. To
// follow a query, start at `edit_state::search`.

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

#include "pairscope/detail/edits/change_log.hpp"
#include "pairscope/detail/edits/edit_build.hpp"
#include "pairscope/detail/engine/run_build.hpp"
#include "pairscope/detail/objects/build_record.hpp"
#include "pairscope/detail/support/validate.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

/// One edit, of any number of objects of one set: an insertion, a replacement or an erasure.
template <object_list List>
struct edit {
  input_set set;
  std::span<const std::uint32_t> leaving;  ///< The ids to replace or erase. None for an insertion.
  const List* arriving = nullptr;          ///< The new objects. A replacement has one for each id.
  std::size_t arriving_count = 0;
  std::span<const object_tag> tags = {};  ///< If empty, a replacement keeps the old tags.
};

/// The id of each object of an `input`, and how many ids each set has given out.
struct given_ids {
  buffer<std::uint32_t> by_slot;
  std::array<std::uint32_t, 2> counts;
};

/// It has the same entry points as a `pipeline`, and also `apply`. `Pipeline` is the static backend
/// that it builds over its dense objects.
template <built_pipeline Pipeline>
class editable_backend {
 public:
  using list = typename Pipeline::list;
  using reader = typename Pipeline::reader;
  static constexpr std::size_t dimension = Pipeline::dimension;
  static constexpr bool has_tiles = Pipeline::has_tiles;
  using window_type = real_bounds<dimension>;

  static std::shared_ptr<const editable_backend> build(const options& settings, reader read);
  /// Like `build`, but the objects get the given ids, as when a file is indexed again. If `ids` is
  /// null, their ids are their positions. The build may hold `room` bytes, whatever the limit.
  static std::shared_ptr<const editable_backend> rebuild(const options& settings, reader read,
                                                         const given_ids* ids, std::size_t room);

  /// Loads a backend that was saved with these options. `read` fills in its fields.
  static std::unique_ptr<editable_backend> restored(const options& settings,
                                                    std::size_t colour_count,
                                                    field_visitor auto& read) {
    current_meter->charge(sizeof(editable_backend));
    std::unique_ptr<editable_backend> made(new editable_backend(settings, colour_count));
    made->fields(read);
    return made;
  }

  /// The live objects in order of set and id, as a file stores them and `rebuild` takes them.
  struct contents {
    input<list> objects;
    buffer<object_tag> tags;
    given_ids ids;
  };

  [[nodiscard]] contents copied() const;

  void fields(field_visitor auto& visit) const { visit(state_, slots_, shrink_below_); }

  /// Applies an edit, or throws and changes no answer. Inserted objects get the ids from `next_id`
  /// on.
  void apply(const edit<list>& change);

  void search(const window_type& window, pair_sink& sink) const;
  void search_owned(const window_type& tile, pair_sink& sink) const;

  void search_hits(std::size_t colour, const probe_query<list>& query, const probe& own,
                   id_consumer take) const;
  void append_pairs_of(std::uint32_t slot, buffer<id_pair>& pairs) const {
    state_.append_pairs_of({&slot, 1}, pairs);
  }

  void watch(bool is_on) { log_ = is_on ? change_log(colour_count(), id_counts()) : change_log(); }
  [[nodiscard]] bool is_watched() const { return log_.is_on(); }
  pair_changes take_changes() {
    const memory_budget budget(settings().memory_limit, bytes_held());
    return in_standard_mode([&] { return log_.take(id_counts(), pairs_by_id()); });
  }

  [[nodiscard]] std::size_t colour_count() const { return state_.objects.colour_count(); }
  [[nodiscard]] std::uint32_t id_count(std::size_t colour) const {
    return static_cast<std::uint32_t>(slots_[colour].size());
  }
  /// It is `nobody` for an erased id.
  [[nodiscard]] std::uint32_t slot_of(std::size_t colour, std::uint32_t id) const {
    return slots_[colour][id];
  }
  [[nodiscard]] std::uint32_t checked_slot(input_set set, std::uint32_t id) const {
    if (!contains(set, id)) reject_id(set, id, id < next_id(set));
    return slots_[colour_of(set)][id];
  }
  [[nodiscard]] const list& objects() const { return state_.objects.geometry(); }
  [[nodiscard]] decltype(auto) object_at(std::size_t slot) const { return objects()[slot]; }
  [[nodiscard]] flat_tag tag_at(std::size_t slot) const { return state_.objects[slot].tag; }
  [[nodiscard]] lasting_options built_with() const { return lasting_options::of(settings()); }

  [[nodiscard]] const options& settings() const { return state_.objects.settings(); }
  [[nodiscard]] const Pipeline* dense_index() const { return state_.dense.index(); }
  [[nodiscard]] std::size_t size() const { return state_.objects.size(); }
  [[nodiscard]] std::size_t memory_usage() const;

  [[nodiscard]] std::uint32_t next_id(input_set set) const { return id_count(colour_of(set)); }

  [[nodiscard]] bool contains(input_set set, std::uint32_t id) const {
    return id < next_id(set) && slots_[colour_of(set)][id] != nobody;
  }

 private:
  using state = edit_state<Pipeline>;

  editable_backend(const options& settings, std::size_t colours) : state_(settings, colours) {}
  editable_backend(live_objects<list> given, std::array<std::uint32_t, 2> counts,
                   const build_step& step);

  /// The bytes that the public `memory_usage` reports, which include the pointer to this backend.
  [[nodiscard]] std::size_t bytes_held() const {
    return memory_usage() + sizeof(std::shared_ptr<editable_backend>);
  }

  [[nodiscard]] std::size_t colour_of(input_set set) const {
    return checked_colour(set, colour_count());
  }

  [[nodiscard]] change_log::id_counts id_counts() const {
    return {slots_[0].size(), slots_[1].size()};
  }

  /// A `change_log::pair_source`.
  [[nodiscard]] auto pairs_by_id() const {
    return [this](std::size_t colour, member_span ids, buffer<id_pair>& pairs) {
      buffer<std::uint32_t> slots;
      slots.reserve(ids.size());
      for (const std::uint32_t id : ids) {
        if (slots_[colour][id] != nobody) slots.push_back(slots_[colour][id]);
      }
      state_.append_pairs_of(slots, pairs);
    };
  }

  void require_applicable(const edit<list>& change);
  [[nodiscard]] object_record record_for(const edit<list>& change, std::size_t at) const;
  void reserve_ids(const edit<list>& change);
  [[nodiscard]] bool continues_drag(const edit<list>& change);
  void apply_one_by_one(const edit<list>& change);
  void rebuild_with(const edit<list>& change);
  void note_slots() noexcept;

  state state_;
  std::array<buffer<std::uint32_t>, 2> slots_;  // by colour and id; `nobody` if erased
  std::size_t shrink_below_ = max_objects;      // lowered when shrinking fails, to delay a retry
  change_log log_;
  std::uint64_t last_replaced_ = 0;  // a hash of the ids of the last edit, if it replaced them
};

template <built_pipeline Pipeline>
auto editable_backend<Pipeline>::build(const options& settings, reader read)
    -> std::shared_ptr<const editable_backend> {
  return rebuild(settings, read, nullptr, settings.memory_limit);
}

template <built_pipeline Pipeline>
auto editable_backend<Pipeline>::rebuild(const options& settings, reader read, const given_ids* ids,
                                         std::size_t room)
    -> std::shared_ptr<const editable_backend> {
  options building = settings;
  building.memory_limit = room;
  return run_build<editable_backend>(
      building, read, [&](input<list> given, const build_step& step) {
        current_meter->charge(sizeof(editable_backend) +
                              2 * sizeof(std::shared_ptr<editable_backend>));
        const input_sets sets = given.sets;
        live_objects<list> objects(settings, sets.count, sets.objects());
        for (std::uint32_t slot = 0; slot < sets.objects(); ++slot) {
          const bool is_second = slot >= sets.sizes[0];
          objects.add(
              given.list, slot,
              {.tag = flat_tag::of(settings.tags.empty() ? object_tag{} : settings.tags[slot]),
               .id = ids != nullptr ? ids->by_slot[slot] : slot - (is_second ? sets.sizes[0] : 0),
               .colour = static_cast<std::uint8_t>(is_second)});
        }
        given.list = {};
        return new editable_backend(std::move(objects), ids != nullptr ? ids->counts : sets.sizes,
                                    step);
      });
}

template <built_pipeline Pipeline>
editable_backend<Pipeline>::editable_backend(live_objects<list> given,
                                             std::array<std::uint32_t, 2> counts,
                                             const build_step& step)
    : state_(std::move(given), step),
      slots_{buffer<std::uint32_t>(counts[0], nobody), buffer<std::uint32_t>(counts[1], nobody)} {
  note_slots();
}

template <built_pipeline Pipeline>
auto editable_backend<Pipeline>::copied() const -> contents {
  contents all{{list(settings()), {}}, {}, {}};
  all.objects.list.reserve(size());
  for (std::size_t colour = 0; colour < state_.objects.colour_count(); ++colour) {
    for (const std::uint32_t slot : slots_[colour]) {
      if (slot == nobody) continue;
      all.objects.list.put(all.tags.size(), state_.objects.geometry(), slot);
      all.tags.push_back(state_.objects[slot].tag.plain());
      all.ids.by_slot.push_back(state_.objects[slot].id);
    }
    all.objects.sets.add(all.tags.size() - all.objects.sets.objects());
    all.ids.counts[colour] = static_cast<std::uint32_t>(slots_[colour].size());
  }
  return all;
}

template <built_pipeline Pipeline>
void editable_backend<Pipeline>::note_slots() noexcept {
  for (std::uint32_t slot = 0; slot < state_.objects.size(); ++slot)
    slots_[state_.objects[slot].colour][state_.objects[slot].id] = slot;
}

template <built_pipeline Pipeline>
std::size_t editable_backend<Pipeline>::memory_usage() const {
  return sizeof(*this) + heap_bytes(state_, slots_[0], slots_[1], log_);
}

template <built_pipeline Pipeline>
void editable_backend<Pipeline>::search(const window_type& window, pair_sink& sink) const {
  const list& geometry = state_.objects.geometry();
  const auto verdict = [&](std::span<id_pair> pairs) {
    const work_meter<!has_tiles> exact_tests(sink.work.nodes_visited);
    return geometry.keep_in(window, pairs);
  };
  const auto ask = [&](const Pipeline& index, pair_sink& to) { index.search(window, to); };
  const auto held = [&] { return bytes_held(); };
  in_standard_mode([&] { state_.search({geometry.rough(window), verdict, ask, held}, sink); });
}

template <built_pipeline Pipeline>
void editable_backend<Pipeline>::search_owned([[maybe_unused]] const window_type& tile,
                                              [[maybe_unused]] pair_sink& sink) const {
  if constexpr (has_tiles) {
    const list& geometry = state_.objects.geometry();
    const auto verdict = [&](std::span<id_pair> pairs) { return geometry.keep_owned(tile, pairs); };
    const auto ask = [&](const Pipeline& index, pair_sink& to) { index.search_owned(tile, to); };
    const auto held = [&] { return bytes_held(); };
    in_standard_mode([&] {
      rough_window<dimension> rough = geometry.rough(tile);
      rough.meeting_is_enough = false;
      state_.search({rough, verdict, ask, held}, sink);
    });
  }
}

template <built_pipeline Pipeline>
void editable_backend<Pipeline>::search_hits(std::size_t colour, const probe_query<list>& query,
                                             const probe& own, id_consumer take) const {
  const flat_tag tag = flat_tag::of(own.tag);
  state_.for_each_meeting(query.outer.outer(), [&](std::uint32_t slot) {
    const object_record& other = state_.objects[slot];
    const bool is_hit =
        other.colour == colour && tag.allows(other.tag) &&
        query.meets(objects()[slot], std::max(own.clearance, objects().clearances.of(slot)));
    return !is_hit || take({&other.id, 1});
  });
}

}  // namespace pairscope::detail
