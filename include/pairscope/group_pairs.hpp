#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <vector>

#include "pairscope/detail/pass/fold_pairs.hpp"
#include "pairscope/detail/report/group_table.hpp"
#include "pairscope/results.hpp"

namespace pairscope {

/// Which parts clash: each two groups of `options::tags` that hold a pair, once and in order.
/// Objects without a group are left out. With a window, only the pairs in it count. It holds no
/// other pairs.
template <detail::pair_search Backend, detail::window_candidate... Window>
  requires(sizeof...(Window) <= 1)
[[nodiscard]] std::vector<group_pair> group_pairs(const detail::members<Backend>& index,
                                                  const Window&... window) {
  return detail::group_table::of(detail::index_pairs<Backend>(index, window...));
}

/// The same in one pass, which tests no more objects of two groups once they are known to clash.
/// With many threads, the examples may differ from run to run.
template <class Geometry>
[[nodiscard]] std::vector<group_pair> group_pairs(const one_pass<Geometry>& pass) {
  return detail::group_table::of(detail::pass_pairs<Geometry>(pass));
}

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
