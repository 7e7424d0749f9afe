#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/engine/aligned_engine.hpp"
#include "pairscope/detail/seeds/rectangle_seeds.hpp"
#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"

namespace pairscope {

/// Finds the pairs of 2D boxes that meet inside a window. Under `policy::worst_case`, k pairs cost
/// O((k + 1) log n) in O(n log n) memory.
///
/// The constructors are in `detail/engine/constructors.hpp`, and the members in `members.hpp` and
/// `probe_members.hpp`.
template <class Geometry, search_policy Policy = policy::packed>
class rectangle_index : public detail::aligned_engine<Geometry, detail::rectangle_seeds<Policy>> {
  using base = detail::aligned_engine<Geometry, detail::rectangle_seeds<Policy>>;

 public:
  using base::base;
};

PAIRSCOPE_DEDUCTION_GUIDES(rectangle_index);

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
