#pragma once

// The objects that an editable index holds now, by slot. Each has its geometry in an `object_list`,
// and a record of its id, its set and its tag. The slot of an object that has gone is used again.

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/objects/input_sets.hpp"
#include "pairscope/detail/objects/object_list.hpp"
#include "pairscope/detail/objects/pair_rules.hpp"
#include "pairscope/detail/support/attempt.hpp"

namespace pairscope::detail {

/// What an editable index knows of an object beside its geometry.
struct object_record {
  flat_tag tag;
  std::uint32_t id;
  std::uint16_t crowding = 0;  ///< If it is light, how many objects meet its bounds with theirs.
  std::uint8_t colour = 0;
  bool is_leaving : 1 = false;  ///< Whether the edit under way replaces or erases it.
  bool is_dense : 1 = false;
  bool is_lifted : 1 = false;
  std::uint8_t unused : 5 = 0;  ///< So that every bit of a saved record is set.
};

template <object_list List>
class live_objects {
 public:
  static constexpr std::size_t dimension = List::dimension;

  /// Reserves a little more than `expected` slots. A replacement adds its new object before it
  /// frees the old one, and should not have to grow the arrays for that.
  live_objects(const options& settings, std::size_t colour_count, std::size_t expected)
      : settings_(settings), colour_count_(colour_count), geometry_(settings) {
    settings_.tags = {};
    settings_.clearances = {};
    settings_.progress = nullptr;
    const std::size_t room = expected + expected / 32 + 1;
    geometry_.reserve(room);
    records_.reserve(room);
  }

  [[nodiscard]] const options& settings() const { return settings_; }
  [[nodiscard]] std::size_t colour_count() const { return colour_count_; }
  [[nodiscard]] const List& geometry() const { return geometry_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t slot_count() const { return records_.size(); }
  [[nodiscard]] bool holds(std::size_t slot) const { return records_[slot].id != nobody; }

  [[nodiscard]] object_record& operator[](std::size_t slot) { return records_[slot]; }
  [[nodiscard]] const object_record& operator[](std::size_t slot) const { return records_[slot]; }

  /// Copies an object from a list, and returns its slot.
  std::uint32_t add(const List& from, std::size_t at, const object_record& like) {
    const bool is_new = first_free_ == nobody;
    const auto slot = is_new ? static_cast<std::uint32_t>(records_.size()) : first_free_;
    if (is_new && slot == records_.capacity()) {
      geometry_.reserve(std::size_t{slot} + slot / 4 + 4);
      records_.reserve(std::size_t{slot} + slot / 4 + 4);
    }
    geometry_.put(slot, from, at);
    if (!is_new) first_free_ = static_cast<std::uint32_t>(records_[slot].tag.group);
    records_.put(slot, {.tag = like.tag, .id = like.id, .colour = like.colour});
    ++size_;
    return slot;
  }

  /// Frees a slot. The free slots form a list, linked through the `group` of their tags.
  void remove(std::uint32_t slot) noexcept {
    geometry_.release(slot);
    records_[slot] = {.tag = {std::exchange(first_free_, slot), 0, 0}, .id = nobody};
    --size_;
  }

  void compact() { geometry_.compact(); }

  /// Copies the objects of the chosen slots, in that order, and reserves room for `more`.
  [[nodiscard]] live_objects gathered(std::span<const std::uint32_t> chosen,
                                      std::size_t more = 0) const {
    live_objects some(settings_, colour_count_, chosen.size() + more);
    for (const std::uint32_t slot : chosen) some.add(geometry_, slot, records_[slot]);
    return some;
  }

  [[nodiscard]] pair_order order_for(std::size_t colour) const {
    return detail::order_for(colour, colour_count_);
  }

  /// The pair to report for two slots.
  [[nodiscard]] id_pair ids_of(id_pair pair) const {
    const object_record& own = records_[pair.first];
    return ordered_pair(own.id, records_[pair.second].id, order_for(own.colour));
  }

  /// Keeps the pairs of slots that their sets and tags allow, that pass `meet`, and that the user's
  /// `keep` accepts. Moves them to the front, and returns their number.
  [[nodiscard]] std::size_t keep_wanted(std::span<id_pair> pairs, pair_filter meet) const {
    pairs = pairs.first(keep_passing(pairs, [&](id_pair pair) {
      const object_record& a = records_[pair.first];
      const object_record& b = records_[pair.second];
      return a.tag.allows(b.tag) && a.colour == opposite(b.colour, colour_count_);
    }));
    pairs = pairs.first(meet(pairs));
    return detail::keep_wanted(settings_.keep, pairs, [&](id_pair pair) { return ids_of(pair); });
  }

  /// `keep_wanted` with the test whether two objects meet anywhere. The bounds of each pair must
  /// meet.
  [[nodiscard]] std::size_t keep_wanted(std::span<id_pair> pairs) const {
    return keep_wanted(pairs,
                       [&](std::span<id_pair> some) { return geometry_.keep_meeting(some); });
  }

  void fields(field_visitor auto& visit) const { visit(geometry_, records_, first_free_, size_); }

 private:
  options settings_;
  std::size_t colour_count_;
  List geometry_;
  buffer<object_record> records_;
  std::uint32_t first_free_ = nobody;
  std::size_t size_ = 0;
};

}  // namespace pairscope::detail
