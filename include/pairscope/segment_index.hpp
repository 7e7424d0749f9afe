#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/engine/aligned_engine.hpp"
#include "pairscope/detail/seeds/segment_seeds.hpp"
#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"

namespace pairscope {

/// Finds the pairs of horizontal and vertical segments that cross or overlap inside a window. Under
/// `policy::worst_case`, k pairs cost O((k + 1) log n) in O(n log n) memory.
///
/// The constructors are in `detail/engine/constructors.hpp`, and the members in `members.hpp` and
/// `probe_members.hpp`.
template <class Geometry, search_policy Policy = policy::packed>
class segment_index : public detail::aligned_engine<Geometry, detail::segment_seeds<Policy>,
                                                    boost::geometry::segment_tag> {
  using base =
      detail::aligned_engine<Geometry, detail::segment_seeds<Policy>, boost::geometry::segment_tag>;

 public:
  using base::base;
};

PAIRSCOPE_DEDUCTION_GUIDES(segment_index);

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
