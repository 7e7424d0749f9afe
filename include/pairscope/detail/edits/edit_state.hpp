#pragma once

// The objects of an editable index, the structures that find their pairs, and the steps by which an
// edit updates them. An object is *light* until its bounds meet those of many others, and from then
// on *dense*. Every pair with a light object in it is stored in a `pair_tree`, which each edit
// keeps up to date. Pairs of two dense objects are left to `dense_objects`, which finds them during
// a query. While objects are dragged they are neither, but `lifted_objects`.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/cache/pair_listing.hpp"
#include "pairscope/detail/edits/dense_search.hpp"
#include "pairscope/detail/edits/lifted_objects.hpp"
#include "pairscope/detail/edits/pair_tree.hpp"
#include "pairscope/detail/edits/wide_objects.hpp"
#include "pairscope/detail/objects/probe_query.hpp"

namespace pairscope::detail {

/// An object arrives through `admit`. It leaves in two steps, `start_leaving` and `finish_leaving`,
/// so that an edit that fails between them can be undone. Every member needs the standard mode.
template <built_pipeline Pipeline>
class edit_state {
 public:
  static constexpr std::size_t dimension = Pipeline::dimension;
  using box = bounds_in<dimension>;

  /// Indexes objects that have no free slots among them, and gives them new slots. It is defined in
  /// `edit_build.hpp`.
  edit_state(live_objects<typename Pipeline::list> given, const build_step& step);

  /// An empty state, whose fields will be read from a file.
  edit_state(const options& settings, std::size_t colour_count)
      : objects(settings, colour_count, 0) {}

  void search(edit_question<Pipeline> question, pair_sink& sink) const {
    question.rough = wide_.widened(question.rough, sink.work.nodes_visited);
    if (!pair_tree_search(question.rough, question.verdict, sink).run(pairs_)) return;
    if (!lifted.empty() && !search_lifted(question, sink)) return;
    if (dense.size() > 1) dense_search(dense, objects, question, sink).run();
  }

  /// Calls `visit(slot)` for each object whose bounds meet `range`, until a call returns false.
  void for_each_meeting(const box& range, function_ref<bool(std::uint32_t)> visit) const {
    const auto on_light = [&](id_pair item, const box& /*bounds*/) { return visit(item.first); };
    const auto on_dense = [&](std::uint32_t slot, const box& /*bounds*/) { return visit(slot); };
    const auto on_lifted = [&](std::uint32_t slot, std::span<const id_pair> /*pairs*/) {
      return visit(slot);
    };
    if (light_.for_each_meeting(range, probe_steps, on_light) &&
        lifted.for_each_meeting(range, on_lifted))
      dense.for_each_meeting(range, probe_steps, on_dense);
  }

  /// Appends the pairs of ids that some objects are in. One of two such objects may come twice.
  void append_pairs_of(member_span slots, buffer<id_pair>& found) const {
    const std::size_t known = found.size();
    if (std::ranges::equal(slots, lifted.slots())) {
      lifted.append_all_pairs(found);
    } else {
      for (const std::uint32_t slot : slots) append_slot_pairs_of(slot, found);
    }
    for (id_pair& pair : std::span(found).subspan(known)) pair = objects.ids_of(pair);
  }

  /// Finds the pairs of objects that have just been added to `objects`, in place of `admit`. Every
  /// lifted object must be leaving. The result is empty if they have too many neighbours.
  [[nodiscard]] lifted_objects<dimension> lift(member_span slots) {
    lifted_objects<dimension> made;
    std::size_t room = 4 * most_crowding_ * slots.size();
    if (room == 0) return {};
    for (const std::uint32_t slot : slots) {
      const box bounds = objects.geometry().bounds(slot);
      neighbours_.clear();
      const auto note = [&](std::uint32_t other, const auto& /*more*/) {
        if (!objects[other].is_leaving) neighbours_.push_back({slot, other});
        return neighbours_.size() < room;
      };
      const auto on_light = [&](id_pair item, const box& own) { return note(item.first, own); };
      std::uint64_t work = 0;
      if (is_empty(bounds) || !light_.for_each_meeting(bounds, work, on_light) ||
          !dense.for_each_meeting(bounds, work, note) || !made.for_each_meeting(bounds, note))
        return {};
      room -= neighbours_.size();
      made.add(slot, bounds, std::span(neighbours_).first(objects.keep_wanted(neighbours_)));
    }
    undo_guard guard([&] {
      for (const std::uint32_t slot : slots) wide_.remove(slot);
    });
    for (const std::uint32_t slot : slots) wide_.add(objects.geometry(), slot);
    guard.dismiss();
    for (const std::uint32_t slot : slots) objects[slot].is_lifted = true;
    return made;
  }

  /// Returns the lifted objects to the trees. That changes no answer, even if it throws.
  void put_down() {
    for (std::size_t at = 0; at < lifted.slots().size(); ++at) {
      if (lifted.slots()[at] != nobody) admit(lifted.slots()[at]);
      lifted.drop(at);
    }
    lifted = {};
  }

  /// Indexes an object that has just been added to `objects`. Light neighbours that it would make
  /// too crowded become dense. Its pairs with the other light neighbours are stored, and if it is
  /// light itself, so are its pairs with dense ones.
  ///
  /// This costs a logarithm for each light neighbour. If it throws, some neighbours may have become
  /// dense, which changes no answer.
  void admit(std::uint32_t slot) {
    const box bounds = objects.geometry().bounds(slot);
    if (is_empty(bounds)) return;

    neighbours_.clear();
    for_each_light(bounds, [&](std::uint32_t other) { neighbours_.push_back({slot, other}); });
    for (const id_pair pair : neighbours_) {
      if (objects[pair.second].crowding >= most_crowding_) promote(pair.second);
    }
    neighbours_.erase_if([&](id_pair pair) { return objects[pair.second].is_dense; });
    lights_.clear();
    for (const id_pair pair : neighbours_) lights_.push_back(pair.second);
    const bool is_light = add_dense_neighbours(slot, bounds);
    const std::size_t crowding = neighbours_.size();

    undo_guard guard([&] {
      erase_pairs(slot, bounds);
      if (!objects[slot].is_lifted) wide_.remove(slot);
    });
    if (!objects[slot].is_lifted) wide_.add(objects.geometry(), slot);
    for (const id_pair pair : std::span(neighbours_).first(objects.keep_wanted(neighbours_))) {
      pairs_.insert(overlap(bounds, objects.geometry().bounds(pair.second)), pair,
                    objects.ids_of(pair));
    }
    is_light ? light_.insert(bounds, {slot, 0}) : dense.add(objects, slot, bounds, origin::edit);
    guard.dismiss();
    objects[slot].is_dense = !is_light;
    objects[slot].is_lifted = false;
    for (const std::uint32_t other : lights_) ++objects[other].crowding;
    objects[slot].crowding = static_cast<std::uint16_t>(is_light ? crowding : 0);
    if (neighbours_.capacity() <= 1024) return;
    neighbours_ = {};
    lights_ = {};
  }

  /// Marks an object as leaving. Objects admitted from now on ignore it, and it no longer crowds
  /// its neighbours, but its pairs stay stored.
  void start_leaving(std::uint32_t slot) noexcept {
    objects[slot].is_leaving = true;
    if (objects[slot].is_lifted) return;
    for_each_light(objects.geometry().bounds(slot),
                   [&](std::uint32_t other) { --objects[other].crowding; });
  }

  /// Undoes `start_leaving`. Every later `admit` and `start_leaving` must have been undone first.
  void cancel_leaving(std::uint32_t slot) noexcept {
    if (!objects[slot].is_lifted) {
      for_each_light(objects.geometry().bounds(slot),
                     [&](std::uint32_t other) { ++objects[other].crowding; });
    }
    objects[slot].is_leaving = false;
  }

  /// Removes a leaving object and its stored pairs, and frees its slot.
  void finish_leaving(std::uint32_t slot) noexcept {
    if (const box bounds = objects.geometry().bounds(slot); !is_empty(bounds)) {
      lifted.erase(slot, bounds);
      wide_.remove(slot);
      if (!objects[slot].is_lifted) {
        erase_pairs(slot, bounds);
        objects[slot].is_dense ? dense.remove(slot) : erase_light(slot, bounds);
      }
    }
    objects.remove(slot);
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return heap_bytes(objects, dense, lifted, light_, pairs_, wide_, neighbours_, lights_);
  }

  void fields(field_visitor auto& visit) const {
    visit(objects, dense, lifted, light_, pairs_, wide_, most_crowding_);
  }

  live_objects<typename Pipeline::list> objects;
  dense_objects<Pipeline> dense;
  lifted_objects<dimension> lifted;

 private:
  using origin = typename dense_objects<Pipeline>::origin;
  using light_tree = dynamic_tree<dimension, tree_kind::plain>;  // an item's first number is a slot

  /// Only the pairs of two dense objects need a test.
  void append_slot_pairs_of(std::uint32_t slot, buffer<id_pair>& found) const {
    const box bounds = objects.geometry().bounds(slot);
    if (is_empty(bounds)) return;
    if (objects[slot].is_dense) {
      const std::size_t known = found.size();
      dense.for_each_meeting(bounds, probe_steps, [&](std::uint32_t other, const box& /*bounds*/) {
        if (other != slot) found.push_back({slot, other});
        return true;
      });
      found.resize(known + objects.keep_wanted(std::span(found).subspan(known)));
    }
    const auto note = [&](id_pair pair, const box& /*common*/) {
      if (pair.first == slot || pair.second == slot) found.push_back(pair);
      return true;
    };
    pairs_.for_each_meeting(bounds, probe_steps, note);
    lifted.for_each_meeting(bounds, [&](std::uint32_t /*owner*/, std::span<const id_pair> pairs) {
      for (const id_pair pair : pairs) note(pair, bounds);
      return true;
    });
  }

  /// Returns false if the sink stops the query.
  bool search_lifted(const edit_question<Pipeline>& question, pair_sink& sink) const {
    const auto on_run = [&](std::uint32_t /*owner*/, std::span<const id_pair> run) {
      std::array<id_pair, 64> some;
      for (std::size_t at = 0; at < run.size(); at += some.size()) {
        const std::size_t count = std::min(some.size(), run.size() - at);
        std::copy_n(&run[at], count, some.data());
        sink.work.nodes_visited += count;
        const std::span<id_pair> pairs(some.data(), question.verdict({some.data(), count}));
        for (id_pair& pair : pairs) pair = objects.ids_of(pair);
        if (!in_users_mode([&] { return sink.take_cached(pairs); })) return false;
      }
      return true;
    };
    return lifted.for_each_meeting(question.rough.outer, on_run);
  }

  /// Calls `visit(slot)` for each light object that meets `range` and is not leaving.
  template <std::invocable<std::uint32_t> Visitor>
  void for_each_light(const box& range, const Visitor& visit) {
    std::uint64_t work = 0;
    light_.for_each_meeting(range, work, [&](id_pair item, const box& /*bounds*/) {
      if (!objects[item.first].is_leaving) visit(item.first);
      return true;
    });
  }

  /// Appends an object's dense neighbours to `neighbours_`. Returns false, and appends none, if the
  /// object has too many neighbours to be light.
  bool add_dense_neighbours(std::uint32_t slot, const box& bounds) {
    const std::size_t lights = neighbours_.size();
    std::size_t met = lights;
    std::uint64_t work = 0;
    const auto note = [&](std::uint32_t other, const box& /*bounds*/) {
      if (!objects[other].is_leaving) neighbours_.push_back({slot, other});
      return ++met <= most_crowding_;
    };
    if (met <= most_crowding_ && dense.for_each_meeting(bounds, work, note)) return true;
    neighbours_.resize(lights);
    return false;
  }

  /// Makes a light object dense, and erases its stored pairs with other dense objects.
  PAIRSCOPE_NOINLINE void promote(std::uint32_t slot) {
    const box bounds = objects.geometry().bounds(slot);
    dense.add(objects, slot, bounds, origin::promotion);
    objects[slot].is_dense = true;
    erase_light(slot, bounds);
    pairs_.erase_if(bounds, [&](id_pair pair) {
      return (pair.first == slot || pair.second == slot) && objects[pair.first].is_dense &&
             objects[pair.second].is_dense;
    });
  }

  /// The range is inverted, so that the search visits only boxes that contain `bounds`.
  void erase_light(std::uint32_t slot, const box& bounds) noexcept {
    light_.erase_if({bounds.hi, bounds.lo}, [&](id_pair item) { return item.first == slot; });
  }

  void erase_pairs(std::uint32_t slot, const box& bounds) noexcept {
    pairs_.erase_if(bounds,
                    [&](id_pair pair) { return pair.first == slot || pair.second == slot; });
  }

  std::size_t sort_in_space(const build_step& step);
  void fit_crowding(member_span neighbours);
  void store_pairs(pair_listing listed, const build_step& step);

  light_tree light_;
  pair_tree<dimension> pairs_;
  wide_objects<dimension> wide_;
  std::size_t most_crowding_ = 0;  // the most neighbours that a light object may have
  // Scratch space for `admit`: the new object's candidate pairs, and its light neighbours.
  buffer<id_pair> neighbours_;
  buffer<std::uint32_t> lights_;
};

}  // namespace pairscope::detail
