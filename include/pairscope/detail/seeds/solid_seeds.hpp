#pragma once

// The dense core and the seed set for shapes in space. The paper has no method for balls or
// triangles, so their bounds go through `box_seeds`, and `report/solid_join.hpp` tests each pair of
// bounds exactly.

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/box_seeds.hpp"
#include "pairscope/detail/seeds/shape_classes.hpp"

namespace pairscope::detail {

/// The dense core of `shape_index` in space: its classes, and their bounds as objects whose ids are
/// the classes' indexes.
template <search_policy<3> Policy>
struct searchable_solids : shape_classes<3> {
  template <shape_set Shapes>
  void index(numbered_objects<3> objects, const shape_store<Shapes>& store,
             const build_step& step) {
    using search = typename Policy::template intersection_search<3>;
    shape_classes::operator=(among<search>(objects, store, lane_count, step.part(0, 0.8)));
    if (empty()) return;
    objects = {};
    for (const auto& [first, past] :
         {std::pair(std::size_t{0}, split()), std::pair(split(), size())}) {
      if (first == past) continue;
      for (std::size_t at = first, number = objects.add_colour(past - first); at < past; ++at) {
        objects.boxes[number] = keys()[at];
        objects.ids[number++] = static_cast<std::uint32_t>(at);
      }
    }
    bounds.index(std::move(objects), store.ruler(), step.part(0.8, 1));
  }

  [[nodiscard]] std::size_t leaf_count() const { return bounds.leaf_count(); }
  bool clip(shape_window<3>& window) const { return bounds.clip(window.keys); }

  [[nodiscard]] join_part meeting(const key_box<3>& window) const {
    seed_set found(leaf_count());
    for (std::size_t colour = 0; colour < bounds.colour_count; ++colour) {
      bounds.report(colour, window, [&](std::uint32_t number) {
        found.add(bounds.ids[number]);
        return true;
      });
    }
    found.seal();
    return part_of(found.list());
  }

  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): it adds to that one
  void fields(field_visitor auto& visit) const {
    visit(static_cast<const shape_classes&>(*this), bounds);
  }

  searchable_objects<Policy, 3> bounds;
};

/// The seeds are those of the bounds, and the classes in the window whose copies may pair with each
/// other. Such a class is a single box, so `box_seeds` sees no pair in it.
template <search_policy<3> Policy>
class solid_seeds {
 public:
  using policy_type = Policy;
  using core_type = searchable_solids<Policy>;
  using window_type = shape_window<3>;

  template <shape_set Shapes>
  void index(const core_type& classes, const shape_store<Shapes>& store, const options& settings,
             const build_step& step) {
    boxes_.index(classes.bounds, store.ruler(), settings, step);
    owned_items<key_box<3>> piles;
    for (std::uint32_t at = 0; at < classes.size(); ++at) {
      if (classes.repeated(at)) piles.add(classes.keys()[at], at);
    }
    piles_ = decltype(piles_)(std::move(piles));
  }

  bool find(const window_type& window, const core_type& classes, seed_sink& seeds) const {
    return piles_.seed(window.keys, seeds) && boxes_.find(window.keys, classes.bounds, seeds);
  }

  void fields(field_visitor auto& visit) const { visit(boxes_, piles_); }

 private:
  box_seeds<Policy> boxes_;
  owned_search<typename Policy::template intersection_search<3>> piles_;
};

}  // namespace pairscope::detail
