#pragma once

// The dense core of `shape_index` in the plane, and the adapter through which its shapes enter a
// `union_tree`.

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "pairscope/detail/seeds/owned.hpp"
#include "pairscope/detail/seeds/shape_classes.hpp"
#include "pairscope/detail/seeds/unions/union_tree.hpp"

namespace pairscope::detail {

/// The classes of shapes, with a search structure over the bounds of each set.
template <search_policy Policy>
class searchable_shapes : public shape_classes<2> {
  using search = typename Policy::template intersection_search<2>;

 public:
  template <shape_set Shapes>
  void index(const numbered_objects<2>& objects, const shape_store<Shapes>& store,
             const build_step& step) {
    shape_classes::operator=(among<search>(objects, store, tree_layout::fan_out, step));
    refer_to(store);
    std::array<owned_items<key_box<2>>, 2> sets;
    for (std::uint32_t at = 0; at < size(); ++at) sets[set_of(at)].add(keys()[at], at);
    for (std::size_t set = 0; set < 2; ++set)
      bounds_[set] = owned_search<search>(std::move(sets[set]));
  }

  template <shape_set Shapes>
  void refer_to(const shape_store<Shapes>& store) {
    meets_box_.emplace(store);
  }

  [[nodiscard]] std::size_t leaf_count() const { return blocks_for(size()); }
  static bool clip(const shape_window<2>& /*window*/) { return true; }

  [[nodiscard]] std::size_t set_of(std::uint32_t index) const { return index < split() ? 0 : 1; }
  [[nodiscard]] std::size_t partners_set(std::uint32_t index) const {
    return two_sets() ? 1 - set_of(index) : 0;
  }

  /// Whether a class, or without `touching` its interior, meets a box.
  bool reaches(std::uint32_t index, const bounding_box& box, seed_sink& seeds) const {
    ++seeds.nodes_visited();
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): `index` sets it
    return in_standard_mode([&] { return (*meets_box_)(leader(index), box); });
  }

  /// Seeds the classes of one set whose bounds meet a box, which may be empty.
  bool seed_bounds(std::size_t set, const key_box<2>& box, seed_sink& seeds) const {
    return !meets(box, box) || bounds_[set].seed(box, seeds);
  }

  bool seed_bounds(const key_box<2>& box, seed_sink& seeds) const {
    return seed_bounds(0, box, seeds) && seed_bounds(1, box, seeds);
  }

  /// Appends the classes of one set whose bounds meet a box, perhaps twice. Stops, and returns
  /// false, once the list is longer than `limit`.
  bool list_bounds(std::size_t set, const key_box<2>& box, std::size_t limit,
                   buffer<std::uint32_t>& list, seed_sink& seeds) const {
    const auto append = [&](std::uint32_t index) {
      list.push_back(index);
      return list.size() <= limit;
    };
    const seed_sink::trial attempt(append);
    seed_sink listed = seeds.redirected(attempt);
    return seed_bounds(set, box, listed);
  }

  bool list_bounds(const key_box<2>& box, std::size_t limit, buffer<std::uint32_t>& list,
                   seed_sink& seeds) const {
    return list_bounds(0, box, limit, list, seeds) && list_bounds(1, box, limit, list, seeds);
  }

  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): it adds to that one
  void fields(field_visitor auto& visit) const {
    visit(static_cast<const shape_classes&>(*this), bounds_);
  }

 private:
  std::array<owned_search<search>, 2> bounds_;
  std::optional<function_ref<bool(std::uint32_t, const bounding_box&)>> meets_box_;
};

/// Presents the chosen classes as the input of a `union_tree`. Its arguments must outlive it.
template <shape_set Shapes>
class class_outlines final : public outline_source {
 public:
  class_outlines(const Shapes& shapes, const shape_classes<2>& classes, const join_part& chosen,
                 bool count_copies)
      : shapes_(shapes), classes_(classes), chosen_(chosen.members), copies_(count_copies) {
    count = chosen_.size();
    split = chosen.split;
    bounding_box scene = no_bounds;
    for (const std::uint32_t index : chosen_)
      scene = hull(scene, shapes.bounds(classes.leader(index)));
    frame = grid(scene);
  }

  [[nodiscard]] region outline(std::size_t at, outline_pen& pen) const override {
    return pen.draw(shapes_, classes_.leader(chosen_[at]));
  }

  [[nodiscard]] bool repeated(std::size_t at) const override {
    return copies_ && classes_.repeated(chosen_[at]);
  }

 private:
  const Shapes& shapes_;
  const shape_classes<2>& classes_;
  member_span chosen_;
  bool copies_;
};

}  // namespace pairscope::detail
