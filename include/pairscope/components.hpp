#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstdint>
#include <vector>

#include "pairscope/detail/pass/fold_pairs.hpp"
#include "pairscope/detail/report/component_forest.hpp"

namespace pairscope {

/// Which objects hang together: for each id, the least id that a chain of pairs joins it to. An
/// erased id is alone, and two sets throw `std::invalid_argument`. With a window, only the pairs in
/// it count. It holds no pairs, and without `keep` it is near-linear on a pile that shares a point.
template <detail::pair_search Backend, detail::window_candidate... Window>
  requires(sizeof...(Window) <= 1)
[[nodiscard]] std::vector<std::uint32_t> components(const detail::members<Backend>& index,
                                                    const Window&... window) {
  const detail::index_pairs<Backend> pairs(index, window...);
  detail::component_forest forest(pairs.id_count(0), pairs.has_two_sets(), pairs.is_shared());
  pairs.send_links_to(forest);
  return forest.roots();
}

/// The same in one pass, which does not test two objects that are joined already.
template <class Geometry>
[[nodiscard]] std::vector<std::uint32_t> components(const one_pass<Geometry>& pass) {
  const detail::pass_pairs<Geometry> pairs(pass);
  detail::component_forest forest(pairs.id_count(0), pairs.has_two_sets(), pairs.is_shared());
  pairs.send_to(forest);
  return forest.roots();
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
