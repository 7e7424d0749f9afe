#pragma once

// The shapes of the dense core, as the seed sets and the joins see them. Identical shapes of one
// set form a *class*, which is searched and tested as one shape, so a pile of copies costs as much
// as one. A class's first member, its *leader*, stands for it in exact tests.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>

#include "pairscope/detail/objects/shape_store.hpp"
#include "pairscope/detail/seeds/touching_shapes.hpp"
#include "pairscope/policy.hpp"

namespace pairscope::detail {

/// The classes, numbered set by set and in spatial order within a set. That number is a class's
/// `index`.
template <std::size_t D>
class shape_classes {
 public:
  /// Builds the classes, and leaves out those that a few tests show to have no partner. `Search`
  /// finds the candidates for those tests.
  template <intersection_structure<D> Search, shape_set Shapes>
  static shape_classes among(const numbered_objects<D>& objects, const shape_store<Shapes>& store,
                             std::size_t leaf_size, const build_step& step) {
    buffer<shape_classes> parts;
    for (std::size_t set = 0; set < objects.colour_count; ++set) {
      parts.push_back(group_copies(objects, set, store.shapes, store.sets()));
    }
    step.report(0.2);
    shape_classes all;
    all.two_sets_ = parts.size() == 2;
    for (std::size_t set = 0; set < parts.size(); ++set) {
      const build_step share = step.part(0.2, 1).share(set, parts.size());
      const shape_classes& own = parts[set];
      const auto kept = own.template with_partners<Search>(
          parts[parts.size() - 1 - set], store.shapes, store.touching, share.part(0, 0.8));
      const auto keys_at = [&](std::size_t at) { return own.keys_[kept[at]]; };
      for (const std::uint32_t at :
           spatial_order<D>(kept.size(), leaf_size, keys_at, share.part(0.8, 1))) {
        const member_span members = own.members(kept[at]);
        all.members_.append(members);
        all.end_class(keys_at(at));
      }
      if (set == 0) all.split_ = all.size();
    }
    if (all.split_ == 0 || (all.two_sets_ && all.split_ == all.size())) return {};
    all.keys_.shrink_to_fit();
    all.starts_.shrink_to_fit();
    all.members_.shrink_to_fit();
    return all;
  }

  [[nodiscard]] std::size_t size() const { return keys_.size(); }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] bool has_copies() const { return members_.size() > size(); }
  [[nodiscard]] bool two_sets() const { return two_sets_; }
  /// The number of classes in the first set, or in the only one.
  [[nodiscard]] std::size_t split() const { return split_; }

  [[nodiscard]] std::span<const key_box<D>> keys() const { return keys_; }
  [[nodiscard]] std::uint32_t leader(std::size_t index) const {
    return members_[has_copies() ? starts_[index] : index];
  }
  /// The slots of a class's members, in rising order.
  [[nodiscard]] member_span members(std::size_t index) const {
    return {members_.data() + starts_[index], members_.data() + starts_[index + 1]};
  }
  /// The pairs among some classes, given in rising order.
  [[nodiscard]] join_part part_of(buffer<std::uint32_t> indexes) const {
    const std::size_t first_set =
        count_before(indexes, [&](std::uint32_t at) { return at < split_; });
    return {std::move(indexes), first_set, two_sets_};
  }

  /// Whether a class has several members that may pair with each other.
  [[nodiscard]] bool repeated(std::size_t index) const {
    return !two_sets_ && members(index).size() > 1;
  }

  void fields(field_visitor auto& visit) const {
    visit(keys_, starts_, members_, split_, two_sets_);
  }

 private:
  enum class partners : std::uint8_t { none, some, unknown };

  void end_class(const key_box<D>& keys) {
    keys_.push_back(keys);
    starts_.push_back(static_cast<std::uint32_t>(members_.size()));
  }

  template <shape_set Shapes>
  static shape_classes group_copies(const numbered_objects<D>& objects, std::size_t colour,
                                    const Shapes& shapes, const input_sets& sets) {
    struct keyed_shape {
      key_box<D> keys;
      std::uint32_t id;
    };
    buffer<keyed_shape> set;
    set.reserve(objects.sizes[colour]);
    objects.for_each(colour, [&](std::uint32_t number) {
      set.push_back({objects.boxes[number], objects.slot_of(number, sets)});
    });
    std::ranges::sort(set, [&](const keyed_shape& a, const keyed_shape& b) {
      if (a.keys != b.keys) return std::tie(a.keys.lo, a.keys.hi) < std::tie(b.keys.lo, b.keys.hi);
      return a.id < b.id ? !shapes.precedes(b.id, a.id) : shapes.precedes(a.id, b.id);
    });
    shape_classes made;
    for (std::size_t at = 0; at < set.size(); ++at) {
      made.members_.push_back(set[at].id);
      if (at + 1 == set.size() || set[at].keys != set[at + 1].keys ||
          !shapes.same(set[at].id, set[at + 1].id)) {
        made.end_class(set[at].keys);
      }
    }
    return made;
  }

  /// The classes that meet one of `others`, or that have too many neighbours for a few tests to
  /// tell.
  template <intersection_structure<D> Search, shape_set Shapes>
  [[nodiscard]] buffer<std::uint32_t> with_partners(const shape_classes& others,
                                                    const Shapes& shapes, bool touching,
                                                    const build_step& step) const {
    constexpr std::size_t most_tests = 24;
    const Search search(others.keys());
    const bool one_set = &others == this;
    buffer<partners> has(size());
    step.for_each_run(size(), 1024, [&](std::size_t begin, std::size_t end) {
      for (std::size_t index = begin; index < end; ++index) {
        std::size_t tests = 0;
        const auto misses = [&](std::uint32_t other) {
          if (one_set && other == index) return members(index).size() == 1;
          return ++tests <= most_tests &&
                 !shapes.meet(leader(index), others.leader(other), touching);
        };
        const bool stopped = search.report(keys_[index], misses).stopped;
        has[index] =
            !stopped ? partners::none : (tests > most_tests ? partners::unknown : partners::some);
      }
    });
    if constexpr (divisible_set<Shapes>) {
      if (!touching) rule_out_touching(others, shapes, has);
    }
    buffer<std::uint32_t> kept = first_numbers(size());
    kept.erase_if([&](std::uint32_t index) { return has[index] == partners::none; });
    return kept;
  }

  /// Decides the classes whose partners are `unknown`. One has none if dividing lines separate it
  /// from all but a few others, and its interior meets none of those few.
  template <divisible_set Shapes>
  PAIRSCOPE_COLD void rule_out_touching(const shape_classes& others, const Shapes& shapes,
                                        buffer<partners>& has) const {
    buffer<std::uint32_t> unknown = first_numbers(size());
    unknown.erase_if([&](std::uint32_t index) {
      return has[index] != partners::unknown || (&others == this && repeated(index));
    });
    for (const std::uint32_t index : unknown) has[index] = partners::none;
    const auto offset = static_cast<std::uint32_t>(size());
    const auto slot_of = [&](std::uint32_t at) {
      return at < offset ? leader(at) : others.leader(at - offset);
    };
    buffer<join_part> parts{join_part::between(unknown, first_numbers(others.size(), offset))};
    std::uint64_t tests = 0;
    while (!parts.empty()) {
      const join_part part = std::move(parts.back());
      parts.pop_back();
      const bool is_small = std::min(part.side(0).size(), part.side(1).size()) <= 8;
      if (!is_small && divide_by_line(shapes, slot_of, part, parts, tests)) continue;
      for (const std::uint32_t index : part.side(0)) {
        const auto meets_own = [&](std::uint32_t other) {
          return meets(keys_[index], others.keys_[other - offset]) &&
                 leader(index) != slot_of(other) &&
                 shapes.meet(leader(index), slot_of(other), false);
        };
        if (has[index] == partners::none &&
            (!is_small || std::ranges::any_of(part.side(1), meets_own))) {
          has[index] = partners::some;
        }
      }
    }
  }

  buffer<key_box<D>> keys_;
  buffer<std::uint32_t> starts_{0};
  buffer<std::uint32_t> members_;
  std::size_t split_ = 0;
  bool two_sets_ = false;
};

}  // namespace pairscope::detail
