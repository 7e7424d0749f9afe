#pragma once

// Any built-in shape of space as the tests see it: a skeleton of one `solid` or a chain of them,
// and a radius.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

#include "pairscope/detail/exact/solid.hpp"
#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/work_meter.hpp"

namespace pairscope::detail {

/// The edges of some lines, or the points of a multi-point, with a tree of their bounds.
template <stored_number S>
struct solid_chain {
  /// Makes the tree and finds the ends, once it has all its pieces. Needs the standard mode.
  PAIRSCOPE_COLD void finish() {
    pieces.shrink_to_fit();
    if (pieces.empty()) return;
    tree.resize(2 * pieces.size() - 1);
    fill_tree(0, 0, pieces.size());
    buffer<point_of<S, 3>> all;
    for (const solid<S>& piece : pieces) {
      if (piece.kind == solid_kind::segment) all.append(std::span(piece.corners).first(2));
    }
    std::sort(all.begin(), all.end());
    for (const point_of<S, 3>& each : all)
      !ends.empty() && ends.back() == each ? ends.pop_back() : ends.push_back(each);
  }

  void fields(field_visitor auto& visit) const { visit(pieces, tree, ends); }

  buffer<solid<S>> pieces;
  buffer<bounds_in<3>> tree;    ///< Each node comes before those of its two halves.
  buffer<point_of<S, 3>> ends;  ///< The points at which an odd number of edges end, in order.

 private:
  bounds_in<3> fill_tree(std::size_t node, std::size_t first, std::size_t count) {
    if (count == 1) return tree[node] = pieces[first].skeleton_bounds();
    const bounds_in<3> early = fill_tree(node + 1, first, count / 2);
    return tree[node] =
               hull(early, fill_tree(node + count / 2 * 2, first + count / 2, count - count / 2));
  }
};

template <stored_number S>
struct solid_view {
  /// Consecutive pieces of the skeleton, under one node of its tree.
  struct run {
    [[nodiscard]] run half(std::size_t which) const {
      const std::size_t early = count / 2;
      if (which == 0) return {node + 1, first, early};
      return {node + 2 * early, first + early, count - early};
    }

    const bounds_in<3>* node;
    const solid<S>* first;
    std::size_t count;
  };

  [[nodiscard]] std::span<const solid<S>> pieces() const {
    return chain != nullptr ? std::span<const solid<S>>(chain->pieces) : std::span(lone, 1);
  }

  [[nodiscard]] PAIRSCOPE_INLINE bounds_in<3> skeleton_bounds() const {
    if (chain == nullptr) return lone->skeleton_bounds();
    return chain->tree.empty() ? no_bounds_in<3> : chain->tree[0];
  }

  const solid<S>* lone;         ///< Unless it has a chain.
  const solid_chain<S>* chain;  ///< Or null.
  S radius;
};

/// A shape of space outside any set.
template <stored_number S>
struct owned_solid {
  [[nodiscard]] solid_view<S> view() const {
    return {&lone, lone.kind == solid_kind::chain ? &chain : nullptr, radius};
  }

  solid<S> lone{{}, solid_kind::chain, 0};
  S radius = 0.0;
  solid_chain<S> chain = {};
};

/// A lower bound on a quarter of the distance between two finite boxes. Quarters cannot overflow.
template <std::size_t D>
PAIRSCOPE_INLINE double least_quarter(const bounds_in<D>& a, const bounds_in<D>& b) {
  const bounds_in<D> common = overlap(a, b);
  double longest = 0;
  double square = 0;
  PAIRSCOPE_UNROLL
  for (std::size_t axis = 0; axis < D; ++axis) {
    const double gap = std::max(common.lo[axis] / 4 - common.hi[axis] / 4, 0.0);
    longest = std::max(longest, gap);
    square += gap * gap;
  }
  return (longest > 0x1p-500 && longest < 0x1p500 ? std::sqrt(square) : longest) * (1 - 0x1p-48) -
         0x1p-1070;
}

/// Whether `test` holds for some piece of each shape. It skips two runs of pieces unless `is_near`
/// holds for their bounds, and tries the nearer runs first. Neither shape may be empty.
template <stored_number A, stored_number B>
bool any_piece_pair(
    const solid_view<A>& a, const solid_view<B>& b,
    function_ref<bool(const bounds_in<3>&, const bounds_in<3>&)> is_near,
    std::type_identity_t<function_ref<bool(const solid<A>&, const solid<B>&)>> test) {
  using own_run = typename solid_view<A>::run;
  using other_run = typename solid_view<B>::run;
  const auto search = [&](const auto& self, own_run own, other_run other) -> bool {
    ++nodes_within_shapes;
    if (!is_near(*own.node, *other.node)) return false;
    if (own.count == 1 && other.count == 1) return test(*own.first, *other.first);
    const auto halves = for_axes<2>([&](std::size_t which) {
      return own.count > other.count ? std::pair(own.half(which), other)
                                     : std::pair(own, other.half(which));
    });
    const auto gap = [&](std::size_t at) {
      return least_quarter(*halves[at].first.node, *halves[at].second.node);
    };
    const std::size_t nearer = gap(1) < gap(0) ? 1 : 0;
    return self(self, halves[nearer].first, halves[nearer].second) ||
           self(self, halves[1 - nearer].first, halves[1 - nearer].second);
  };
  const std::array roots{a.skeleton_bounds(), b.skeleton_bounds()};
  return search(search,
                {a.chain != nullptr ? a.chain->tree.data() : roots.data(), a.pieces().data(),
                 a.pieces().size()},
                {b.chain != nullptr ? b.chain->tree.data() : &roots[1], b.pieces().data(),
                 b.pieces().size()});
}

}  // namespace pairscope::detail
