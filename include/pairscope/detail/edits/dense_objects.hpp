#pragma once

// The dense objects of an editable index, whose bounds meet too many others for their pairs with
// each other to be stored. Most are *settled*: they are in a `nested_index`, which
// finds the pairs among them. An object that has become dense since that index was built is a
// *newcomer*, and has contact zones around its overlaps with older dense objects.
// `dense_search.hpp` finds the pairs of both kinds.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/edits/contact_zones.hpp"
#include "pairscope/detail/edits/live_objects.hpp"
#include "pairscope/detail/edits/shared_draft.hpp"
#include "pairscope/detail/engine/nested_index.hpp"

namespace pairscope::detail {

/// The backend of a static index, of any engine.
template <class Pipeline>
concept built_pipeline = object_store<typename Pipeline::store_type>;

template <built_pipeline Pipeline>
class dense_search;

/// Each dense object has a *member number*, by which the trees track it. Numbers are used again, so
/// they stay compact however many light objects there are.
template <built_pipeline Pipeline>
class dense_objects {
 public:
  static constexpr std::size_t dimension = Pipeline::dimension;
  using objects = live_objects<typename Pipeline::list>;
  using box = bounds_in<dimension>;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Pipeline* index() const { return settled_.index(); }

  /// How an object became dense, which decides its contact zones.
  enum class origin {
    build,      ///< It will be settled before the first query, and so needs no zones.
    promotion,  ///< It was light. It stays if the edit is undone, so leaving objects count.
    edit        ///< It arrives with the edit, so it never pairs with leaving objects.
  };

  /// Adds an object as a newcomer. O(log n).
  void add(const objects& all, std::uint32_t slot, const box& bounds, origin from) {
    const std::size_t colour = all[slot].colour;
    if (first_free_ == nobody) {
      members_.push_back({nobody, nobody});
      first_free_ = static_cast<std::uint32_t>(members_.size() - 1);
    }
    if (slot >= numbers_.size()) numbers_.resize(all.slot_count(), nobody);
    const std::uint32_t number = first_free_;
    undo_guard guard([&] { erase_zones(number); });
    if (from != origin::build) {
      const auto is_ignored = [&](id_pair item) {
        return from == origin::edit && all[item.second].is_leaving;
      };
      const auto zones = zones_around(contacts_of(
          bounds, trees_[opposite(colour, all.colour_count())], label_of(all[slot]), is_ignored));
      for (std::uint32_t which = 0; which < 2; ++which) {
        if (!is_empty(zones[which])) zones_.insert(zones[which], {2 * number + which, slot});
      }
    }
    trees_[colour].insert(bounds, {number, slot}, label_of(all[slot]));
    guard.dismiss();
    first_free_ = members_[number].settled_slot;
    members_[number] = {slot, nobody};
    numbers_[slot] = number;
    ++size_;
  }

  /// Removes an object. If it is settled, it stays in the settled index as stale. O(log n).
  void remove(std::uint32_t slot) noexcept {
    const std::uint32_t number = numbers_[slot];
    for (tree& each : trees_) each.erase(number);
    erase_zones(number);
    if (members_[number].settled_slot != nobody) settled_.remove(members_[number].settled_slot);
    members_[number] = {nobody, std::exchange(first_free_, number)};
    --size_;
  }

  /// Calls `visit(slot, bounds)` for each dense object whose bounds meet `range`, until a call
  /// returns false.
  template <std::predicate<std::uint32_t, const box&> Visitor>
  bool for_each_meeting(const box& range, std::uint64_t& work, const Visitor& visit) const {
    const auto on_item = [&](id_pair item, const box& own) { return visit(item.second, own); };
    return trees_[0].for_each_meeting(range, work, on_item) &&
           trees_[1].for_each_meeting(range, work, on_item);
  }

  /// Builds the settled index anew over all dense objects, so that none is a newcomer.
  void settle(const objects& all, const build_step& step) { adopt(drafted(all, step)); }

  /// Whether the stale objects outnumber the live dense ones by three to one. The edits that made
  /// it so have paid for building it again.
  [[nodiscard]] bool is_due() const { return settled_.stale() >= 3 * size_ + patience_; }

  /// Calls `settle`. If that fails, as for lack of memory, the next try waits for more edits. No
  /// answer depends on it.
  void try_to_settle(const objects& all) noexcept {
    if (!attempt([&] { settle(all, {}); })) patience_ = 2 * settled_.stale();
  }

  /// If a query has built a fresh index, makes that the settled index. Every edit starts with this.
  void adopt_draft() noexcept {
    if (draft_.get() != nullptr) adopt(draft_.take());
  }

  [[nodiscard]] std::size_t memory_usage() const {
    const settlement* const draft = draft_.get();
    return heap_bytes(trees_[0], trees_[1], zones_, members_, numbers_, settled_) +
           (draft != nullptr ? heap_bytes(draft->index, draft->slots) : 0);
  }

  void fields(field_visitor auto& visit) const {
    visit(trees_, zones_, members_, numbers_, first_free_, size_, patience_, settled_);
  }

 private:
  friend class dense_search<Pipeline>;
  static constexpr std::size_t least_patience = 32;

  struct member {
    std::uint32_t slot;          // `nobody` if the member number is free
    std::uint32_t settled_slot;  // `nobody` for a newcomer; for a free number, the next free one
  };

  /// A newly built index over all dense objects.
  struct settlement {
    nested_index<Pipeline> index;
    buffer<std::uint32_t> slots;  // each object's slot, by its settled slot
  };

  /// The trees know groups by these labels, so a search passes over a pile of its own group.
  static id_pair label_of(const object_record& own) {
    return std::bit_cast<id_pair>(own.tag.has_group != 0 ? own.tag.group + 1 : 0);
  }

  void erase_zones(std::uint32_t number) noexcept {
    zones_.erase(2 * number);
    zones_.erase(2 * number + 1);
  }

  [[nodiscard]] settlement drafted(const objects& all, const build_step& step) const {
    nested_objects chosen{all.order_for(0)};
    for (std::size_t colour = 0; colour < all.colour_count(); ++colour) {
      for (const member& each : members_) {
        if (each.slot != nobody && all[each.slot].colour == colour)
          chosen.add(each.slot, all[each.slot].id, all[each.slot].tag.plain());
      }
      chosen.end_set();
    }
    buffer<std::uint32_t> slots = chosen.slots;
    return {{all.geometry(), std::move(chosen), all.settings(), step}, std::move(slots)};
  }

  void adopt(settlement made) noexcept {
    for (std::uint32_t settled_slot = 0; settled_slot < made.slots.size(); ++settled_slot)
      members_[numbers_[made.slots[settled_slot]]].settled_slot = settled_slot;
    settled_ = std::move(made.index);
    zones_ = {};
    patience_ = least_patience;
    draft_.take();
  }

  using tree = dynamic_tree<dimension, tree_kind::tracked>;

  std::array<tree, 2> trees_;      // by colour; an item is a member number and a slot
  tree zones_;                     // an item is 2 * member number + 0 or 1, and a slot
  buffer<member> members_;         // by member number
  buffer<std::uint32_t> numbers_;  // member numbers, by slot
  std::uint32_t first_free_ = nobody;
  std::size_t size_ = 0;

  std::size_t patience_ = least_patience;  // further stale objects that `is_due` waits for
  nested_index<Pipeline> settled_;
  shared_draft<settlement> draft_;  // built by a query, and not yet adopted by an edit
};

}  // namespace pairscope::detail
