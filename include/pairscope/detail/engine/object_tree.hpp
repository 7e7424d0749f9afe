#pragma once

// The tree over all objects of a static index, which answers probes. The first probe builds it, so
// that those who never probe pay nothing.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "pairscope/detail/objects/build_record.hpp"
#include "pairscope/detail/objects/object_store.hpp"
#include "pairscope/detail/objects/probe_query.hpp"

namespace pairscope::detail {

/// The objects' bounds, in the store's steering keys. Its members need the standard mode.
template <std::size_t D>
class object_tree {
 public:
  template <object_store Store>
  PAIRSCOPE_NOINLINE explicit object_tree(const Store& store) {
    const input_sets& sets = store.sets();
    const clearance_list& clearances = store.objects().clearances;
    buffer<key_box<D>> keys(sets.objects());
    for (std::size_t slot = 0; slot < keys.size(); ++slot) keys[slot] = store.steering_of(slot);
    auto objects = numbered_objects<D>::in_spatial_order(keys, sets, {}, {});
    trees_ = objects.trees({});
    objects.for_each([&](std::uint32_t number) {
      const std::uint32_t slot = objects.slot_of(number, sets);
      if (clearances.of(slot) > clearances.least() || store.is_void(slot))
        objects.ids[number] |= needs_test;
    });
    ids_ = std::move(objects.ids);
    second_start_ = objects.first(1);
  }

  /// Sends the ids of the objects of one colour that a query hits to `take`.
  template <object_store Store>
  void search(const Store& store, const tag_list& tags, std::size_t colour,
              const probe_query<typename Store::list>& query, const probe& own,
              id_consumer take) const {
    // Equal keys prove nothing, so the inner box loses a key on each side.
    key_box<D> inner = query.sure ? store.steering_of(query.sure->inner) : key_box<D>{};
    for (std::size_t axis = 0; axis < D; ++axis) {
      ++inner.lo[axis];
      --inner.hi[axis];
    }
    const flat_tag tag = flat_tag::of(own.tag);
    const bool checks_tags = !tags.empty() || tag.layers == 0;
    const std::size_t first_slot = colour * store.sets().second_start;
    const auto judge = [&](std::span<std::uint32_t> ids) {
      if constexpr (!Store::keys_decide) {
        for (const std::uint32_t marked : ids)
          store.shapes.prefetch(first_slot + (marked & ~needs_test));
      }
      std::size_t count = 0;
      for (const std::uint32_t marked : ids) {
        const std::size_t slot = first_slot + (ids[count] = marked & ~needs_test);
        if (checks_tags && !tag.allows(tags[slot])) continue;
        count += static_cast<std::size_t>(
            marked < needs_test ||
            query.meets(store[slot], std::max(own.clearance, store.objects().clearances.of(slot))));
      }
      return count == 0 || take(ids.first(count));
    };
    find(colour, store.steering_of(query.outer), inner, query.sure && query.sure->meeting_is_enough,
         judge);
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(trees_, ids_); }

 private:
  /// Marks the id of an object whose bounds prove nothing.
  static constexpr std::uint32_t needs_test = std::uint32_t{1} << 31;

  /// Sends the ids of the objects that meet `outer` to `judge`, a few dozen at a time, until it
  /// returns false. They are marked unless they lie within `inner`, or meet it if that is enough.
  PAIRSCOPE_NOINLINE void find(std::size_t colour, const key_box<D>& outer, const key_box<D>& inner,
                               bool meeting_is_enough,
                               function_ref<bool(std::span<std::uint32_t>)> judge) const {
    const leaf_tree<key, D>& tree = trees_[colour];
    const std::uint32_t* const ids = ids_.data() + colour * second_start_;
    std::array<std::uint32_t, 3 * lane_count> found;
    std::size_t count = 0;
    std::uint64_t steps = 0;
    const bool goes_on = with_kernels([&](auto kernels) PAIRSCOPE_INLINE_LAMBDA {
      return tree.walk(
          kernels, outer, steps, [&](std::size_t first, lane_mask rim) PAIRSCOPE_INLINE_LAMBDA {
            for (lane_mask rest = rim; rest != 0; ++steps) {
              const std::size_t leaf = first + pop_lane(rest);
              prefetch_lanes(tree.leaf(leaf));
              prefetch(ids + leaf * lane_count);
            }
            while (rim != 0) {
              const std::size_t leaf = first + pop_lane(rim);
              const box_lanes<key, D>& boxes = tree.leaf(leaf);
              const lane_mask sure =
                  kernels.template bounded<false>(meeting_is_enough ? boxes.lo : boxes.hi,
                                                  meeting_is_enough ? boxes.hi : boxes.lo, inner);
              for (lane_mask lanes = lanes_meeting(kernels, boxes, outer) & tree.lanes_used(leaf);
                   lanes != 0;) {
                const std::size_t lane = pop_lane(lanes);
                found[count++] = ids[leaf * lane_count + lane] | ~sure >> lane << 31;
              }
              if (count > 2 * lane_count && !judge({found.data(), std::exchange(count, 0)}))
                return false;
            }
            return true;
          });
    });
    probe_steps += steps;
    if (goes_on && count > 0) judge({found.data(), count});
  }

  std::array<leaf_tree<key, D>, 2> trees_;
  buffer<std::uint32_t> ids_;  // by rank
  std::size_t second_start_ = 0;
};

}  // namespace pairscope::detail
