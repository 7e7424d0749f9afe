#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

#include "pairscope/geometry/aabb.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/seeds/owned.hpp"
#include "pairscope/seeds/seed_set.hpp"
#include "pairscope/simd/lanes.hpp"
#include "pairscope/structures/packed/leaf_tree.hpp"
#include "pairscope/structures/packed/spatial_order.hpp"
#include "pairscope/support/buffer.hpp"
#include "pairscope/support/build_step.hpp"
#include "pairscope/support/function_ref.hpp"
#include "pairscope/support/groups.hpp"

namespace pairscope::detail {

/// Objects numbered in spatial order, one colour after the other. Each colour is padded to whole
/// leaves, so that leaf i is always the numbers 16i to 16i + 15.
template <std::size_t D>
struct numbered_objects {
  buffer<key_box<D>> boxes;
  buffer<std::uint32_t> ids;  ///< Positions in the user's ranges.
  std::array<std::uint32_t, 2> sizes{};
  std::size_t colour_count = 0;

  /// Adds a colour of `size` objects, and returns its first number. The caller fills them in.
  std::size_t add_colour(std::size_t size) {
    const std::size_t start = boxes.size();
    sizes[colour_count++] = static_cast<std::uint32_t>(size);
    const std::size_t end = start + blocks_for(size) * lane_count;
    boxes.reserve(end);
    ids.reserve(end);
    boxes.resize(start + size);
    ids.resize(start + size);
    boxes.resize(end, key_box<D>{});
    ids.resize(end, 0);
    return start;
  }

  /// Adds a colour. If `own_ids` is empty, a box's id is its position.
  void add_in_spatial_order(std::span<const key_box<D>> own, member_span own_ids,
                            const build_step& step) {
    const buffer<std::uint32_t> order =
        spatial_order<D>(own.size(), lane_count, [&](std::size_t at) { return own[at]; }, step);
    const std::size_t start = add_colour(own.size());
    step.unmeasured().for_each_item(own.size(), [&](std::size_t at) {
      boxes[start + at] = own[order[at]];
      ids[start + at] = own_ids.empty() ? order[at] : own_ids[order[at]];
    });
  }

  [[nodiscard]] std::size_t leaf_count() const { return boxes.size() / lane_count; }
  [[nodiscard]] std::size_t size() const { return std::size_t{sizes[0]} + sizes[1]; }

  [[nodiscard]] std::uint32_t first(std::size_t colour) const {
    return colour == 0 ? 0 : static_cast<std::uint32_t>(blocks_for(sizes[0]) * lane_count);
  }

  [[nodiscard]] std::size_t colour_of(std::size_t number) const {
    return number < first(1) ? 0 : 1;
  }
  [[nodiscard]] std::size_t opposite(std::size_t colour) const {
    return detail::opposite(colour, colour_count);
  }

  [[nodiscard]] std::span<const key_box<D>> of_colour(std::size_t colour) const {
    return std::span(boxes).subspan(first(colour), sizes[colour]);
  }

  /// Calls `visit(number)` for each object of a colour.
  template <std::invocable<std::uint32_t> Visitor>
  void for_each(std::size_t colour, const Visitor& visit) const {
    const std::uint32_t end = first(colour) + sizes[colour];
    for (std::uint32_t number = first(colour); number < end; ++number) visit(number);
  }

  /// Other boxes for the same objects, from the order of their ids into that of their numbers. The
  /// second colour's ids count from `second_start`. No boxes give none.
  [[nodiscard]] buffer<key_box<D>> in_order(std::span<const key_box<D>> by_id,
                                            std::size_t second_start,
                                            const build_step& step) const {
    buffer<key_box<D>> ordered(by_id.empty() ? 0 : boxes.size());
    step.for_each_item(ordered.size(), [&](std::size_t number) {
      ordered[number] = by_id[colour_of(number) * second_start + ids[number]];
    });
    return ordered;
  }

  [[nodiscard]] colours<D> as_colours() const {
    colours<D> all(colour_count);
    for (std::size_t colour = 0; colour < colour_count; ++colour) {
      all[colour].items.reserve(sizes[colour]);
      all[colour].owners.reserve(sizes[colour]);
      for_each(colour, [&](std::uint32_t number) { all[colour].add(boxes[number], number); });
    }
    return all;
  }

  [[nodiscard]] leaf_tree<key, D> leaves_of(std::size_t colour, const build_step& step) const {
    const auto own = of_colour(colour);
    return {own.size(), [&](std::size_t index) { return own[index]; }, step};
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(boxes, ids); }
};

/// Gathers what `witness(number, list)` adds for each object, on the step's threads.
template <search_item Item, std::size_t D,
          std::invocable<std::uint32_t, owned_items<Item>&> Witness>
owned_items<Item> witnesses_of_each(const numbered_objects<D>& objects, const build_step& step,
                                    const Witness& witness) {
  constexpr std::size_t grain = 2048;
  buffer<owned_items<Item>> parts(blocks_for(objects.size(), grain));
  step.for_each_run(objects.size(), grain, [&](std::size_t begin, std::size_t end) {
    const std::size_t padding = objects.first(1) - objects.sizes[0];
    for (std::size_t at = begin; at < end; ++at) {
      witness(static_cast<std::uint32_t>(at < objects.sizes[0] ? at : at + padding),
              parts[begin / grain]);
    }
  });
  return owned_items<Item>::joined(std::move(parts));
}

/// Numbered objects under the policy's intersection structure, one for each colour.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
class searchable_objects : public numbered_objects<D> {
  using structure = typename Policy::template intersection_search<D>;

 public:
  /// The objects are in a packed tree's order already, so its leaves are used as they are.
  static constexpr bool in_leaves = std::same_as<structure, packed_tree<key, D>>;

  searchable_objects() = default;

  searchable_objects(numbered_objects<D> objects, const build_step& step)
      : numbered_objects<D>(std::move(objects)) {
    step.for_each(this->colour_count, [&](std::size_t colour) {
      if constexpr (in_leaves) {
        trees_[colour] = this->leaves_of(colour, {});
      } else {
        trees_[colour] = structure(this->of_colour(colour));
      }
    });
  }

  [[nodiscard]] const leaf_tree<key, D>& leaves(std::size_t colour) const
    requires in_leaves
  {
    return trees_[colour];
  }

  /// Calls `visit(number)` for the objects of a colour that meet the probe, until it returns false.
  template <std::predicate<std::uint32_t> Visitor>
  search_status report(std::size_t colour, const key_box<D>& probe, const Visitor& visit) const {
    const std::uint32_t start = this->first(colour);
    if constexpr (in_leaves) {
      return trees_[colour].find(probe, [&](std::size_t leaf, lane_mask hits) {
        while (hits != 0) {
          if (!visit(start + static_cast<std::uint32_t>(leaf * lane_count + pop_lane(hits)))) {
            return false;
          }
        }
        return true;
      });
    } else {
      return trees_[colour].report(probe,
                                   [&](std::uint32_t index) { return visit(start + index); });
    }
  }

  /// The same for the objects that can pair with `object`.
  template <std::predicate<std::uint32_t> Visitor>
  search_status report_partners(std::uint32_t object, const key_box<D>& probe,
                                const Visitor& visit) const {
    return report(this->opposite(this->colour_of(object)), probe,
                  [&](std::uint32_t other) { return other == object || visit(other); });
  }

  [[nodiscard]] bool has_partner_in(std::uint32_t object, const key_box<D>& probe) const {
    return report_partners(object, probe, [](std::uint32_t /*partner*/) { return false; }).stopped;
  }

  /// Appends the objects of a colour that meet the window, unless that would pass `limit` in all.
  bool list_at_most(std::size_t limit, std::size_t colour, const key_box<D>& window,
                    buffer<std::uint32_t>& list, seed_sink& seeds) const {
    return seeds.finished(report(colour, window, [&](std::uint32_t object) {
      list.push_back(object);
      return list.size() <= limit;
    }));
  }

  /// Lists a colour that has at most `limit` objects in the window, if there is one. Every pair has
  /// a member in it, so it is a seed set.
  bool list_scarce_colour(std::size_t limit, const key_box<D>& window, buffer<std::uint32_t>& list,
                          seed_sink& seeds) const {
    const std::size_t smaller = this->colour_count == 2 && this->sizes[1] < this->sizes[0] ? 1 : 0;
    for (std::size_t turn = 0; turn < this->colour_count; ++turn) {
      list.clear();
      if (list_at_most(limit, smaller ^ turn, window, list, seeds)) return true;
    }
    return false;
  }

  [[nodiscard]] std::size_t memory_usage() const {
    return numbered_objects<D>::memory_usage() + heap_bytes(trees_[0], trees_[1]);
  }

 private:
  std::array<std::conditional_t<in_leaves, leaf_tree<key, D>, structure>, 2> trees_;
};

/// What a seed finder may consult, as it is built and at each query.
template <class Policy, std::size_t D>
  requires search_policy<Policy, D>
struct seed_context {
  const searchable_objects<Policy, D>& objects;
  /// See `key_space::position`.
  function_ref<double(std::size_t axis, std::size_t mark)> position;
};

/// Step 1 of the paper. `find` must seed at least one object of every pair in the window, which
/// lies within the objects' hull.
template <class Finder>
concept seed_finder =
    std::constructible_from<Finder, const typename Finder::context&, const options&, build_step> &&
    reports_memory<Finder> &&
    requires(const Finder& finder, const typename Finder::context& context,
             const key_box<Finder::dimension>& window, seed_sink& seeds) {
      { finder.find(window, context, seeds) } -> std::same_as<bool>;
    };

}  // namespace pairscope::detail
