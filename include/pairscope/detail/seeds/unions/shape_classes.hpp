#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>

#include "pairscope/detail/objects/shape_store.hpp"
#include "pairscope/detail/seeds/unions/union_tree.hpp"
#include "pairscope/policy.hpp"

namespace pairscope::detail {

/// The shapes that seeds are drawn from. Copies within a set make one class, so a pile costs as
/// much as one shape. Classes are numbered set by set, in spatial order.
class shape_classes {
 public:
  /// Leaves out the shapes that a few probes of a `Search` show to meet nothing: their o* is empty.
  template <intersection_structure<2> Search, shape_set Shapes>
  static shape_classes among(const numbered_objects<2>& objects, const shape_store<Shapes>& store,
                             const build_step& step) {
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
      const auto kept = own.with_partners<Search>(parts[parts.size() - 1 - set], store.shapes,
                                                  store.touching, share.part(0, 0.8));
      const auto keys_at = [&](std::size_t at) { return own.keys_[kept[at]]; };
      for (const std::uint32_t at :
           spatial_order<2>(kept.size(), tree_layout::fan_out, keys_at, share.part(0.8, 1))) {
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
  [[nodiscard]] bool has_copies() const { return members_.size() > size(); }
  [[nodiscard]] bool two_sets() const { return two_sets_; }
  /// The number of classes in the first set, or in the only one.
  [[nodiscard]] std::size_t split() const { return split_; }

  [[nodiscard]] std::span<const key_box<2>> keys() const { return keys_; }
  [[nodiscard]] std::uint32_t leader(std::size_t index) const {
    return members_[has_copies() ? starts_[index] : index];
  }
  /// Their places, in rising order.
  [[nodiscard]] member_span members(std::size_t index) const {
    return {members_.data() + starts_[index], members_.data() + starts_[index + 1]};
  }
  /// Whether its members can pair with each other.
  [[nodiscard]] bool repeated(std::size_t index) const {
    return !two_sets_ && members(index).size() > 1;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(keys_, starts_, members_); }

 private:
  void end_class(const key_box<2>& keys) {
    keys_.push_back(keys);
    starts_.push_back(static_cast<std::uint32_t>(members_.size()));
  }

  template <shape_set Shapes>
  static shape_classes group_copies(const numbered_objects<2>& objects, std::size_t colour,
                                    const Shapes& shapes, const input_sets& sets) {
    struct keyed_shape {
      key_box<2> keys;
      std::uint32_t id;
    };
    buffer<keyed_shape> set;
    set.reserve(objects.sizes[colour]);
    objects.for_each(colour, [&](std::uint32_t number) {
      set.push_back({objects.boxes[number], objects.place_of(number, sets)});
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

  /// The classes that meet one of `others`, or are too crowded for a few tests to tell.
  template <intersection_structure<2> Search, shape_set Shapes>
  [[nodiscard]] buffer<std::uint32_t> with_partners(const shape_classes& others,
                                                    const Shapes& shapes, bool touching,
                                                    const build_step& step) const {
    constexpr std::size_t most_tests = 24;
    const Search search(others.keys());
    const bool one_set = &others == this;
    buffer<std::uint8_t> needed(size());
    step.for_each_run(size(), 1024, [&](std::size_t begin, std::size_t end) {
      for (std::size_t index = begin; index < end; ++index) {
        std::size_t tests = 0;
        const auto misses = [&](std::uint32_t other) {
          if (one_set && other == index) return members(index).size() == 1;
          return ++tests <= most_tests &&
                 !shapes.meet(leader(index), others.leader(other), touching);
        };
        needed[index] = search.report(keys_[index], misses).stopped;
      }
    });
    buffer<std::uint32_t> kept = first_numbers(size());
    kept.erase_if([&](std::uint32_t index) { return needed[index] == 0; });
    return kept;
  }

  buffer<key_box<2>> keys_;
  buffer<std::uint32_t> starts_{0};
  buffer<std::uint32_t> members_;
  std::size_t split_ = 0;
  bool two_sets_ = false;
};

/// The dense core of `shape_index`.
template <search_policy Policy>
struct searchable_shapes : shape_classes {
  template <shape_set Shapes>
  void index(const numbered_objects<2>& objects, const shape_store<Shapes>& store,
             const build_step& step) {
    using search = typename Policy::template intersection_search<2>;
    shape_classes::operator=(among<search>(objects, store, step));
  }

  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] std::size_t leaf_count() const { return blocks_for(size()); }
  static bool clip(const shape_window& /*window*/) { return true; }
};

/// Some classes as the input of a `union_tree`. The first `first_set` are one set.
template <shape_set Shapes>
class class_outlines final : public outline_source {
 public:
  class_outlines(const Shapes& shapes, const shape_classes& classes, buffer<std::uint32_t> chosen,
                 std::size_t first_set, bool count_copies)
      : shapes_(shapes), classes_(classes), chosen_(std::move(chosen)), copies_(count_copies) {
    count = chosen_.size();
    split = first_set;
    bounding_box scene = no_bounds;
    for (std::size_t at = 0; at < count; ++at) scene = hull(scene, shapes.bounds(leader(at)));
    frame = grid(scene);
  }

  /// All of them, with their copies.
  class_outlines(const Shapes& shapes, const shape_classes& classes)
      : class_outlines(shapes, classes, first_numbers(classes.size()), classes.split(), true) {}

  [[nodiscard]] region outline(std::size_t at, outline_pen& pen) const override {
    return pen.draw(shapes_, leader(at));
  }
  [[nodiscard]] bool repeated(std::size_t at) const override {
    return copies_ && classes_.repeated(chosen_[at]);
  }
  [[nodiscard]] bool blurred(std::size_t at) const override {
    const bounding_box box = shapes_.bounds(leader(at));
    return frame.length(std::max(box.hi[0] - box.lo[0], box.hi[1] - box.lo[1])) < 16;
  }

 private:
  [[nodiscard]] std::size_t leader(std::size_t at) const { return classes_.leader(chosen_[at]); }

  const Shapes& shapes_;
  const shape_classes& classes_;
  buffer<std::uint32_t> chosen_;
  bool copies_;
};

/// What the two `seed_finder`s of shapes declare alike.
template <search_policy Policy>
struct shape_finder {
  using policy_type = Policy;
  using core_type = searchable_shapes<Policy>;
  using window_type = shape_window;
};

}  // namespace pairscope::detail
