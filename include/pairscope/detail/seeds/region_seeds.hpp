#pragma once

// The seed set for shapes in the plane (the paper's section 3). This file divides the shapes into
// groups and deals with those that fit no group. Within a group, `overlap_seeds` finds the seeds.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/overlap_seeds.hpp"
#include "pairscope/detail/seeds/unions/tangles.hpp"

namespace pairscope::detail {

/// Unions need a grid that is fine enough, and outlines that do not cross too often. To keep
/// trouble with either local, shapes of like scale form groups, each with unions of its own, and
/// tangled shapes are left out of them. Tangled shapes and the straddlers between groups are
/// *loose*. Each loose shape has a *zone*, a box that holds the overlaps that the groups may miss.
/// If the shape meets the window, it is a seed, and so is every shape whose bounds meet its zone
/// there.
template <search_policy Policy>
class region_seeds {
 public:
  using policy_type = Policy;
  using core_type = searchable_shapes<Policy>;
  using window_type = shape_window<2>;

  template <shape_set Shapes>
  void index(const core_type& classes, const shape_store<Shapes>& store, const options& settings,
             const build_step& step) {
    is_open_ = !settings.touching;
    races_ = !Policy::caches_pairs && settings.direct_joins;
    buffer<bounding_box> bounds(classes.size());
    for (std::size_t at = 0; at < bounds.size(); ++at)
      bounds[at] = store.shapes.bounds(classes.leader(at));
    scale_groups scales(bounds);
    owned_items<key_box<2>> zones;
    for (const auto& [shape, zone] : scales.straddlers) {
      const key_box<2> keys = overlap(store.probe(real_box(zone)).keys, classes.keys()[shape]);
      if (meets(keys, keys)) add_loose(shape, keys, zones);
    }

    owned_items<key_box<2>> hulls;
    for (std::size_t at = 0; at < scales.groups.size(); ++at) {
      const build_step share = step.share(at, scales.groups.size());
      join_part group = classes.part_of(std::move(scales.groups[at]));
      for (int attempt = 0; may_pair(group, classes); ++attempt) {
        if (add_group(class_outlines(store.shapes, classes, group, true), group, bounds, classes,
                      hulls, share))
          break;
        const shape_group tangled =
            tangled_shapes(store.shapes, classes, bounds, group, attempt, share.unmeasured());
        for (const std::uint32_t shape : tangled) add_loose(shape, classes.keys()[shape], zones);
        group.keep_if(
            [&](std::uint32_t shape) { return !std::ranges::binary_search(tangled, shape); });
      }
    }
    if (groups_.size() > 1) hulls_ = search(std::move(hulls));
    zones_ = search(std::move(zones));
  }

  bool find(const window_type& window, const core_type& classes, seed_sink& seeds) const {
    // Without `touching`, there is no pair if one set has no open bounds that meet the window. The
    // unions are slightly too large, so they could not tell.
    for (std::size_t set = 0; set < 2 && is_open_ && classes.two_sets(); ++set) {
      buffer<std::uint32_t> first;
      if (classes.list_bounds(set, window.keys, 0, first, seeds)) return true;
    }

    // Listing all the bounds in the window is far quicker than searching the unions. So that list
    // replaces the search if it is short, or not much longer than the seeds found so far.
    buffer<std::uint32_t> listed;
    bool is_listed = false;
    const auto lists = [&](std::size_t limit) {
      listed.clear();
      return is_listed = races_ && classes.list_bounds(window.keys, limit, listed, seeds);
    };
    if (lists(few_shapes)) return seeds.add_all(listed);

    // The second step finds a pair only when both of its shapes are seeds. So that the first batch
    // is likely to have a pair, four of the first seeds bring in their neighbours.
    std::size_t added = 0;
    std::array<std::uint32_t, 4> openers{};
    const auto add = [&](std::uint32_t index) {
      constexpr std::size_t spacing = seed_sink::first_batch / 2 / 4;
      if (added < 4 * spacing) openers[added / spacing] = index;
      ++added;
      if (std::has_single_bit(added) && added >= 8 && lists(shapes_per_seed * added)) return false;
      return seeds.add(index) &&
             (added != 4 * spacing || seed_neighbours(openers, window, classes, seeds));
    };
    const seed_sink::trial adding(add);
    seed_sink found = seeds.redirected(adding);

    const auto search_group = [&](std::uint32_t at) {
      const group_seeds& own = groups_[at];
      return own.finder.find({window.exact, overlap(window.keys, own.hull), window.space}, classes,
                             found);
    };
    const seed_sink::trial searching(search_group);
    seed_sink each_group = seeds.redirected(searching);
    const bool finished =
        (groups_.size() == 1 ? search_group(0) : hulls_.seed(window.keys, each_group)) &&
        (loose_.empty() || seed_loose(window, classes, found));
    return is_listed ? seeds.add_all(listed) : finished;
  }

  void fields(field_visitor auto& visit) const {
    visit(groups_, hulls_, loose_, zones_, is_open_, races_);
  }

 private:
  using search = owned_search<typename Policy::template intersection_search<2>>;

  static constexpr std::size_t few_shapes = 64;
  static constexpr std::size_t shapes_per_seed = 8;

  struct group_seeds {
    key_box<2> hull;
    overlap_seeds<Policy> finder;

    void fields(field_visitor auto& visit) const { visit(hull, finder); }
  };

  struct loose_shape {
    std::uint32_t index;
    key_box<2> zone;
  };

  static bool may_pair(const join_part& group, const core_type& classes) {
    return group.has_pairs() || (!group.members.empty() && classes.repeated(group.members[0]));
  }

  void add_loose(std::uint32_t shape, const key_box<2>& zone, owned_items<key_box<2>>& zones) {
    zones.add(zone, static_cast<std::uint32_t>(loose_.size()));
    loose_.push_back({shape, zone});
  }

  bool add_group(const outline_source& shapes, const join_part& group,
                 std::span<const bounding_box> bounds, const core_type& classes,
                 owned_items<key_box<2>>& hulls, const build_step& step) {
    group_seeds made{classes.keys()[group.members[0]], {}};
    if (!made.finder.index(shapes, group.members, bounds, classes, step)) return false;
    for (const std::uint32_t index : group.members)
      made.hull = hull(made.hull, classes.keys()[index]);
    hulls.add(made.hull, static_cast<std::uint32_t>(groups_.size()));
    groups_.push_back(std::move(made));
    return true;
  }

  PAIRSCOPE_NOINLINE static bool seed_neighbours(member_span openers, const window_type& window,
                                                 const core_type& classes, seed_sink& seeds) {
    buffer<std::uint32_t> nearby;
    for (const std::uint32_t index : openers) {
      classes.list_bounds(classes.partners_set(index), overlap(classes.keys()[index], window.keys),
                          nearby.size() + lane_count, nearby, seeds);
    }
    return seeds.add_all(nearby);
  }

  /// Seeds the loose shapes that meet the window, and their possible partners. The first four get a
  /// search each. The rest share one search of each set, with the box around their zones.
  PAIRSCOPE_NOINLINE bool seed_loose(const window_type& window, const core_type& classes,
                                     seed_sink& seeds) const {
    const bounding_box range = window.exact.outer();
    std::size_t count = 0;
    std::array<std::optional<key_box<2>>, 2> rest;
    const auto try_shape = [&](std::uint32_t at) {
      const std::uint32_t index = loose_[at].index;
      if (!classes.reaches(index, range, seeds)) return true;
      const key_box<2> reach = overlap(loose_[at].zone, window.keys);
      const std::size_t set = classes.partners_set(index);
      if (++count <= 4) return seeds.add(index) && classes.seed_bounds(set, reach, seeds);
      rest[set] = hull(rest[set].value_or(reach), reach);
      return seeds.add(index);
    };
    const seed_sink::trial trying(try_shape);
    seed_sink each_shape = seeds.redirected(trying);
    const auto seed_rest = [&](std::size_t set) {
      return classes.seed_bounds(set, rest[set].value_or(no_keys<2>), seeds);
    };
    return zones_.seed(window.keys, each_shape) && seed_rest(0) && seed_rest(1);
  }

  buffer<group_seeds> groups_;
  search hulls_;  // of the groups, if there are several
  buffer<loose_shape> loose_;
  search zones_;
  bool is_open_ = false;
  bool races_ = false;  // `overlap_seeds` has a race of its own
};

}  // namespace pairscope::detail
