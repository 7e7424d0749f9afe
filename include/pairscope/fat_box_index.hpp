#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/engine/aligned_engine.hpp"
#include "pairscope/detail/seeds/fat_box_seeds.hpp"
#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"

namespace pairscope {

/// Finds the pairs of 3D boxes that meet inside a window, for boxes and windows of bounded aspect
/// ratio. Under `policy::worst_case`, k pairs then cost O((k + 1) log^2 n) in O(n log^2 n) memory.
/// Thin boxes and windows cost what they do in `box_index`.
///
/// The constructors are in `detail/engine/constructors.hpp`, and the members in `members.hpp` and
/// `probe_members.hpp`.
template <class Geometry, search_policy<3> Policy = policy::packed>
class fat_box_index : public detail::aligned_engine<Geometry, detail::fat_box_seeds<Policy>> {
  using base = detail::aligned_engine<Geometry, detail::fat_box_seeds<Policy>>;

 public:
  using base::base;
};

PAIRSCOPE_DEDUCTION_GUIDES(fat_box_index);

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
