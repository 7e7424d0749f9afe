#pragma once

// The dense core is where an index runs the paper's algorithm. It holds the objects that have too
// many pairs for the cache, or all objects if there is no cache, with their seed finders. In the
// axis-aligned engines it sees only keys, and so is compiled once for all coordinate types.

#include <algorithm>
#include <concepts>
#include <cstddef>

#include "pairscope/detail/objects/core_parts.hpp"
#include "pairscope/detail/objects/key_space.hpp"
#include "pairscope/detail/seeds/seed_sink.hpp"

namespace pairscope::detail {

/// `Geometry` is what the seed finder may know beyond keys: a `key_ruler`, or a `shape_store`. The
/// members that are not defined here are in `build.hpp` and `query.hpp`.
template <seed_finder Finder, std::destructible Geometry, std::size_t D>
class dense_core {
 public:
  using window_type = typename Finder::window_type;

  /// Indexes objects that have exact keys. With `joins_directly`, a query tests the objects of a
  /// window against each other if they are few, and finds no seeds.
  PAIRSCOPE_NOINLINE void index(numbered_objects<D>&& objects, const input_sets& sets,
                                const Geometry& geometry, const options& settings,
                                bool joins_directly, const build_step& step);

  PAIRSCOPE_NOINLINE void search(const window_type& window, const Geometry& geometry,
                                 pair_sink& sink) const;

  /// Reports the pairs that a tile owns: those whose overlap has its lowest corner among the keys
  /// of `tile`.
  PAIRSCOPE_NOINLINE void search_owned(const key_box<D>& tile, pair_sink& sink) const;

  /// Gives a loaded core what a file cannot hold: the user's `keep`, and pointers to the store.
  void restore(const options& settings, const Geometry& geometry) {
    rules_.set_keep(settings.keep);
    for (part& each : parts_) {
      if constexpr (requires { each.objects.refer_to(geometry); }) each.objects.refer_to(geometry);
      if constexpr (requires { each.finder.refer_to(geometry); }) each.finder.refer_to(geometry);
    }
  }

  [[nodiscard]] bool empty() const { return parts_.empty(); }

  /// The largest slab or cluster, in 3D.
  [[nodiscard]] std::size_t block_size() const {
    std::size_t largest = 0;
    for (const part& each : parts_) largest = std::max(largest, each.finder.block_size());
    return largest;
  }

  void fields(field_visitor auto& visit) const { visit(rules_, parts_, joins_directly_); }

 private:
  /// The whole core, or with tags one of the pieces that `core_parts` cuts it into.
  struct part {
    part_name name;
    typename Finder::core_type objects;
    Finder finder;

    void fields(field_visitor auto& visit) const { visit(objects, finder, name); }
  };

  PAIRSCOPE_NOINLINE void add_part(part_name name, numbered_objects<D>&& objects,
                                   const Geometry& geometry, const options& settings,
                                   const build_step& step);
  PAIRSCOPE_NOINLINE void search_each(function_ref<void(const part&, pair_sink&)> search_one,
                                      pair_sink& sink) const;
  PAIRSCOPE_NOINLINE void search_part(const part& own, window_type window, const Geometry& geometry,
                                      pair_sink& sink) const;

  core_parts rules_;
  buffer<part> parts_;
  bool joins_directly_ = false;
};

}  // namespace pairscope::detail
