#pragma once

#include <cstddef>
#include <cstdint>

#include "pairscope/detail/seeds/seed_set.hpp"
#include "pairscope/detail/seeds/unions/overlap_map.hpp"
#include "pairscope/detail/seeds/unions/searchable_shapes.hpp"

namespace pairscope::detail {

/// Seeds in linear memory: the shapes whose bounds meet D where D meets the window. If D has about
/// as many pieces there as there are shapes, most shapes are seeds, and it is quicker to take all.
template <search_policy Policy>
class overlap_seeds : public shape_finder<Policy> {
 public:
  template <shape_set Shapes>
  void index(const shape_classes<2>& classes, const shape_store<Shapes>& store,
             const options& /*settings*/, const build_step& step) {
    bounds_ = decltype(bounds_)(classes.keys());
    if (classes.size() < first_try) return;
    overlaps_ = overlap_map(class_outlines(store.shapes, classes), step);
  }

  bool find(const shape_window<2>& window, const shape_classes<2>& classes,
            seed_sink& seeds) const {
    // The two ways race, each with a budget that grows until one of them fits.
    buffer<bounding_box> pieces;
    buffer<std::uint32_t> listed;
    std::size_t next_try = first_try;
    const auto gather = [&](std::uint32_t index) {
      if (listed.empty()) listed.reserve(2 * first_try);
      listed.push_back(index);
      if (listed.size() < next_try) return true;
      next_try *= 4;
      return !in_standard_mode([&] {
        return overlaps_.cover(window.exact, listed.size() / shapes_per_piece, pieces,
                               seeds.nodes_visited());
      });
    };
    if (seeds.finished(bounds_.report(window.keys, gather))) return seeds.add_all(listed);

    std::size_t added = 0;
    const auto add = [&](std::uint32_t index) {
      ++added;
      return seeds.add(index);
    };
    for (const bounding_box& piece : pieces) {
      if (added > 2 * classes.size()) return seeds.finished(bounds_.report(window.keys, add));
      const key_box<2> keys = overlap(window.space.keys_of(piece), window.keys);
      if (meets(keys, keys) && !seeds.finished(bounds_.report(keys, add))) return false;
    }
    return true;
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(overlaps_, bounds_); }

 private:
  static constexpr std::size_t first_try = 64;
  static constexpr std::size_t shapes_per_piece = 8;

  overlap_map overlaps_;
  typename Policy::template intersection_search<2> bounds_;
};

}  // namespace pairscope::detail
