#pragma once

// The seed set for fat boxes (the paper's section 2.2), which has no √n term. A box *spans* a
// window if it sticks out on both sides of it, on some axis.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "pairscope/detail/seeds/box_seeds.hpp"
#include "pairscope/detail/seeds/spatial/edge_witnesses.hpp"
#include "pairscope/detail/seeds/spatial/spanning_boxes.hpp"
#include "pairscope/detail/support/made_once.hpp"

namespace pairscope::detail {

/// The seeds of a window are the owners of the witnesses in it, and the boxes that meet and span
/// it. For a fixed aspect ratio there are 2k + O(1) seeds.
///
/// If neither box of a pair spans the window, their overlap has a vertex in the window, on an edge
/// of one of them. That edge has an end in the window too, and its witness nearest to that end lies
/// between the end and the vertex. So the paper's face witnesses would add no pair, and are left
/// out.
///
/// A window that would need too many stabs, or yield too many seeds that may have no pair, goes to
/// `box_seeds` instead. Those take three times as long to build, so where the policy promises no
/// bound they wait for the first such window.
template <search_policy<3> Policy>
class fat_box_seeds : public aligned_finder<Policy, 3> {
 public:
  using core_type = searchable_objects<Policy, 3>;

  void index(const core_type& objects, const key_ruler& ruler, const options& settings,
             const build_step& step) {
    const auto witness = [&](std::uint32_t box, owned_items<key_point<3>>& witnesses) {
      edge_witnesses<Policy>(objects, box).add_to(witnesses);
    };
    witnesses_ = decltype(witnesses_)(
        witnesses_of_each<key_point<3>>(objects, step.part(0, is_lazy ? 0.8 : 0.3), witness));
    spanning_.index(objects, ruler, step.unmeasured());
    least_block_ = box_seeds<Policy>::least_block_for(objects.size(), settings);
    block_size_ = settings.block_size;
    if constexpr (!is_lazy)
      any_shape_.index(objects, ruler, settings, step.part(0.5, 1),
                       spanning_.thin_count() <= least_limit);
  }

  bool find(const key_box<3>& window, const core_type& objects, seed_sink& seeds) const {
    const std::size_t limit = std::max(least_limit, least_block_ / 4);
    const auto way = spanning_.plan_for(window, objects.bounds());
    // A thin box that spans the window need not have a pair. With two sets, nor need the fat boxes
    // on a corner, which may all have one colour. So these are listed first, up to the limit.
    const bool two_sets = objects.colour_count == 2;
    buffer<std::uint32_t> unpaid;
    std::size_t seen = 0;
    const auto note = [&](std::uint32_t box) {
      if (spanning_.spans(objects.boxes[box], window)) unpaid.push_back(box);
      return ++seen <= limit;
    };
    const seed_sink::trial noting(note);
    seed_sink doubtful = seeds.redirected(noting);
    if (way.corners > limit || !spanning_.seed_thin(way, window, doubtful) ||
        (two_sets && !spanning_.seed_fat(way, window, objects, doubtful))) {
      // Few boxes all become seeds, as they would there.
      buffer<std::uint32_t> few;
      if (objects.list_scarce_colour(std::min(least_block_, seed_sink::first_batch), window, few,
                                     seeds))
        return seeds.add_all(few);
      return any_shape(objects).find(window, objects, seeds);
    }
    const auto add = [&](std::uint32_t box) {
      return !spanning_.spans(objects.boxes[box], window) || seeds.add(box);
    };
    const seed_sink::trial adding(add);
    seed_sink spanning = seeds.redirected(adding);
    return witnesses_.seed(window, seeds) && seeds.add_all(unpaid) &&
           (two_sets || spanning_.seed_fat(way, window, objects, spanning));
  }

  void refer_to(const key_ruler& ruler) { spanning_.refer_to(ruler); }

  void fields(field_visitor auto& visit) const {
    visit(witnesses_, spanning_, any_shape_, least_block_, block_size_);
  }

 private:
  static constexpr bool is_lazy = core_type::in_leaves;
  static constexpr std::size_t least_limit = 64;  // on the boxes or corners tried in vain

  [[nodiscard]] const box_seeds<Policy>& any_shape(
      [[maybe_unused]] const core_type& objects) const {
    if constexpr (is_lazy) {
      return any_shape_.get([&] {
        box_seeds<Policy> made;
        in_standard_mode(
            [&] { made.index(objects, spanning_.ruler(), {.block_size = block_size_}, {}); });
        return made;
      });
    } else {
      return any_shape_;
    }
  }

  owned_search<typename Policy::template range_search<3>> witnesses_;
  spanning_boxes<Policy> spanning_;
  std::conditional_t<is_lazy, made_once<box_seeds<Policy>>, box_seeds<Policy>> any_shape_;
  std::size_t least_block_ = 0;
  std::size_t block_size_ = 0;  // the option
};

}  // namespace pairscope::detail
