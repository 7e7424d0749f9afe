#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/seeds/shape_classes.hpp"
#include "pairscope/detail/seeds/unions/union_tree.hpp"

namespace pairscope::detail {

/// The dense core of `shape_index` in the plane.
template <search_policy Policy>
struct searchable_shapes : shape_classes<2> {
  template <shape_set Shapes>
  void index(const numbered_objects<2>& objects, const shape_store<Shapes>& store,
             const build_step& step) {
    using search = typename Policy::template intersection_search<2>;
    shape_classes::operator=(among<search>(objects, store, tree_layout::fan_out, step));
  }

  [[nodiscard]] std::size_t leaf_count() const { return blocks_for(size()); }
  static bool clip(const shape_window<2>& /*window*/) { return true; }
};

/// Some classes as the input of a `union_tree`. The first `first_set` are one set.
template <shape_set Shapes>
class class_outlines final : public outline_source {
 public:
  class_outlines(const Shapes& shapes, const shape_classes<2>& classes,
                 buffer<std::uint32_t> chosen, std::size_t first_set, bool count_copies)
      : shapes_(shapes), classes_(classes), chosen_(std::move(chosen)), copies_(count_copies) {
    count = chosen_.size();
    split = first_set;
    bounding_box scene = no_bounds;
    for (std::size_t at = 0; at < count; ++at) scene = hull(scene, shapes.bounds(leader(at)));
    frame = grid(scene);
  }

  /// All of them, with their copies.
  class_outlines(const Shapes& shapes, const shape_classes<2>& classes)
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
  const shape_classes<2>& classes_;
  buffer<std::uint32_t> chosen_;
  bool copies_;
};

/// What the two `seed_finder`s of shapes declare alike.
template <search_policy Policy>
struct shape_finder {
  using policy_type = Policy;
  using core_type = searchable_shapes<Policy>;
  using window_type = shape_window<2>;
};

}  // namespace pairscope::detail
