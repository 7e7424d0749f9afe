#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/edits/contact_zones.hpp"
#include "pairscope/detail/edits/settled_index.hpp"
#include "pairscope/detail/edits/shared_draft.hpp"

namespace pairscope::detail {

template <built_pipeline Pipeline>
class dense_search;

/// The objects whose bounds meet too many others for their pairs to be stored.
///
/// Most are *settled*: a built index of the engine has their pairs with each other. The *newcomers*
/// since its build have contact zones, around their overlaps with the dense objects that came
/// before them. They are the seeds of the windows that meet those.
template <built_pipeline Pipeline>
class dense_objects {
 public:
  static constexpr std::size_t dimension = Pipeline::dimension;
  using objects = live_objects<typename Pipeline::list>;
  using box = bounds_in<dimension>;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Pipeline* index() const { return settled_.index(); }

  /// Where a dense object comes from.
  enum class origin {
    build,      ///< It is settled before the first query.
    promotion,  ///< It was light, and stays if the edit under way is undone.
    edit        ///< It never pairs with those that are leaving.
  };

  /// O(log n).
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
      const auto zones = zones_around(
          contacts_of(bounds, trees_[opposite(colour, all.colour_count())], is_ignored));
      for (std::uint32_t which = 0; which < 2; ++which) {
        if (!is_empty(zones[which])) zones_.insert(zones[which], {2 * number + which, slot});
      }
    }
    trees_[colour].insert(bounds, {number, slot});
    guard.dismiss();
    first_free_ = members_[number].place;
    members_[number] = {slot, nobody};
    numbers_[slot] = number;
    ++size_;
  }

  /// O(log n).
  void remove(std::uint32_t slot) noexcept {
    const std::uint32_t number = numbers_[slot];
    for (tree& each : trees_) each.erase(number);
    erase_zones(number);
    if (members_[number].place != nobody) settled_.remove(members_[number].place);
    members_[number] = {nobody, std::exchange(first_free_, number)};
    --size_;
  }

  /// Calls `visit(slot, box)` for those whose bounds meet a box, until it returns false.
  template <std::predicate<std::uint32_t, const box&> Visitor>
  bool for_each_meeting(const box& range, std::uint64_t& work, const Visitor& visit) const {
    const auto on_item = [&](id_pair item, const box& own) { return visit(item.second, own); };
    return trees_[0].for_each_meeting(range, work, on_item) &&
           trees_[1].for_each_meeting(range, work, on_item);
  }

  /// Builds the index anew, over them all.
  void settle(const objects& all, const build_step& step) { adopt(drafted(all, step)); }

  /// Whether the index is mostly stale. The edits that made it so pay for building it again.
  [[nodiscard]] bool is_due() const { return settled_.stale() >= 3 * size_ + patience_; }

  /// If that fails, as for lack of memory, it is put off: the answers do not depend on it.
  void try_to_settle(const objects& all) noexcept {
    if (!attempt([&] { settle(all, {}); })) patience_ = 2 * settled_.stale();
  }

  /// Takes the index that a query has built, if one has. Every edit starts with this.
  void adopt_draft() noexcept {
    if (draft_.get() != nullptr) adopt(draft_.take());
  }

  [[nodiscard]] std::size_t memory_usage() const {
    const settlement* const draft = draft_.get();
    return heap_bytes(trees_[0], trees_[1], zones_, members_, numbers_, settled_) +
           (draft != nullptr ? heap_bytes(draft->index, draft->by_place) : 0);
  }

  void fields(field_visitor auto& visit) const {
    visit(trees_, zones_, members_, numbers_, first_free_, size_, patience_, settled_);
  }

 private:
  friend class dense_search<Pipeline>;
  static constexpr std::size_t least_patience = 32;

  struct member {
    std::uint32_t slot;
    std::uint32_t place;  // in the settled index; of a free number, the next
  };

  struct settlement {
    settled_index<Pipeline> index;
    buffer<std::uint32_t> by_place;  // slots
  };

  void erase_zones(std::uint32_t number) noexcept {
    zones_.erase(2 * number);
    zones_.erase(2 * number + 1);
  }

  [[nodiscard]] settlement drafted(const objects& all, const build_step& step) const {
    buffer<std::uint32_t> by_place;
    by_place.reserve(size_);
    for (std::size_t colour = 0; colour < all.colour_count(); ++colour) {
      for (const member& each : members_) {
        if (each.slot != nobody && all[each.slot].colour == colour) by_place.push_back(each.slot);
      }
    }
    return {settled_index<Pipeline>(all, by_place, step), std::move(by_place)};
  }

  void adopt(settlement made) noexcept {
    for (std::uint32_t place = 0; place < made.by_place.size(); ++place)
      members_[numbers_[made.by_place[place]]].place = place;
    settled_ = std::move(made.index);
    zones_ = {};
    patience_ = least_patience;
    draft_.take();
  }

  using tree = dynamic_tree<dimension, tree_kind::tracked>;

  std::array<tree, 2> trees_;      // by colour; an item is a number and a slot
  tree zones_;                     // an item is 2 * number + 0 or 1, and the slot
  buffer<member> members_;         // by number
  buffer<std::uint32_t> numbers_;  // by slot
  std::uint32_t first_free_ = nobody;
  std::size_t size_ = 0;

  std::size_t patience_ = least_patience;
  settled_index<Pipeline> settled_;
  shared_draft<settlement> draft_;
};

}  // namespace pairscope::detail
