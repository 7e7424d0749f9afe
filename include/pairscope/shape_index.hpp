#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include "pairscope/detail/engine/shape_engine.hpp"
#include "pairscope/detail/storage/saved_shapes.hpp"
#include "pairscope/geometry/disk.hpp"
#include "pairscope/geometry/shape_traits.hpp"
#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"

namespace pairscope {

/// Finds the pairs of shapes that meet inside a window: Boost.Geometry's geometries, disks, balls,
/// capsules and triangles, `rounded` ones, a `std::variant` of those, or any type with
/// `shape_traits`. Under `policy::worst_case`, k pairs of fat shapes in the plane cost O((k + 1)
/// polylog n), in O(U(n) log n) memory for a union complexity of U(n).
///
/// The constructors are in `detail/engine/constructors.hpp`, and the members in `members.hpp` and
/// `probe_members.hpp`.
template <class Geometry, search_policy Policy = policy::packed>
class shape_index : public detail::shape_engine<Geometry, Policy> {
  using base = detail::shape_engine<Geometry, Policy>;

 public:
  using base::base;
};

PAIRSCOPE_DEDUCTION_GUIDES(shape_index);

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
