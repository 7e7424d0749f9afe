#pragma once

#include <cstddef>
#include <cstdint>

#include "pairscope/detail/seeds/spatial/edge_witnesses.hpp"
#include "pairscope/detail/seeds/spatial/spanning_boxes.hpp"

namespace pairscope::detail {

/// The seed set for fat boxes (the paper's section 2.2): the owners of witnesses in the window, and
/// the boxes that span it. For a fixed aspect ratio there are 2k + O(1) seeds.
///
/// If neither box of a pair spans the window, their overlap has a vertex in it, which lies on an
/// edge of one of them. That edge has an end in the window too, and its witness nearest to that end
/// lies between the two. So the paper's face witnesses would add no pair, and are left out.
template <search_policy<3> Policy>
class fat_box_seeds : public aligned_finder<Policy, 3> {
 public:
  using core_type = searchable_objects<Policy, 3>;

  void index(const core_type& objects, const key_ruler& ruler, const options& /*settings*/,
             const build_step& step) {
    const auto witness = [&](std::uint32_t box, owned_items<key_point<3>>& witnesses) {
      edge_witnesses<Policy>(objects, box).add_to(witnesses);
    };
    witnesses_ =
        decltype(witnesses_)(witnesses_of_each<key_point<3>>(objects, step.part(0, 0.6), witness));
    spanning_.index(objects, ruler, step.part(0.8, 1));
  }

  bool find(const key_box<3>& window, const core_type& objects, seed_sink& seeds) const {
    if (!witnesses_.seed(window, seeds)) return false;
    // With two sets, boxes of one colour may pile up on a corner with no pair. Either colour's
    // boxes in the window are a seed set as well, so take whichever of the three lists ends first.
    buffer<std::uint32_t> list;
    const bool two_sets = objects.colour_count == 2;
    for (std::size_t limit = 16;; limit *= 4) {
      list.clear();
      std::size_t seen = 0;
      const auto consider = [&](std::uint32_t box) {
        const bool spans = spanning_.spans(objects.boxes[box], window);
        if (!two_sets) return !spans || seeds.add(box);
        if (spans) list.push_back(box);
        return ++seen <= limit;
      };
      const seed_sink::trial attempt(consider);
      seed_sink candidates = seeds.redirected(attempt);
      const bool finished = spanning_.seed(window, objects, candidates);
      if (!two_sets) return finished;
      if (finished || objects.list_scarce_colour(limit, window, list, seeds)) {
        return seeds.add_all(list);
      }
    }
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(witnesses_, spanning_); }

 private:
  owned_search<typename Policy::template range_search<3>> witnesses_;
  spanning_boxes<Policy> spanning_;
};

}  // namespace pairscope::detail
