#pragma once

#include "pairscope/support/hide_macros.hpp"

#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/report/aligned_engine.hpp"
#include "pairscope/seeds/rectangle_seeds.hpp"

namespace pairscope {

/// Finds the pairs of 2D boxes that meet inside a window. Under `policy::worst_case`, k pairs cost
/// O((k + 1) log^2 n) in O(n log n) memory.
///
/// See `detail::engine` for the constructors, and `detail::queries` for the members.
template <class Geometry, search_policy Policy = policy::packed>
class rectangle_index : public detail::aligned_engine<Geometry, detail::rectangle_seeds<Policy>> {
  using base = detail::aligned_engine<Geometry, detail::rectangle_seeds<Policy>>;

 public:
  using base::base;
};

PAIRSCOPE_DEDUCTION_GUIDES(rectangle_index);

}  // namespace pairscope

#include "pairscope/support/restore_macros.hpp"
