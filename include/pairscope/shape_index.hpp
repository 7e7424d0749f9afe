#pragma once

#include "pairscope/support/hide_macros.hpp"

#include <type_traits>

#include "pairscope/geometry/disk.hpp"
#include "pairscope/geometry/shape_traits.hpp"
#include "pairscope/geometry/shapes/read_shapes.hpp"
#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"
#include "pairscope/report/engine.hpp"
#include "pairscope/report/shapes/shape_search.hpp"

namespace pairscope {
namespace detail {

template <class Geometry, search_policy Policy>
constexpr auto choose_shape_engine() {
  if constexpr (require_shape<Geometry>()) {
    using reader = shape_reader<Geometry>;
    return std::type_identity<
        engine<Geometry, reader, shape_search<typename reader::list, Policy>>>();
  } else {
    return std::type_identity<rejected_engine>();
  }
}

/// `Geometry` is unconstrained here and in the engine, so that a wrong one gets an error in words.
template <class Geometry, search_policy Policy>
using shape_engine = typename decltype(choose_shape_engine<Geometry, Policy>())::type;

}  // namespace detail

/// Finds the pairs of disks, of polygons, or of shapes with `shape_traits` that meet inside a
/// window. Under `policy::worst_case`, k pairs of fat shapes cost O((k + 1) polylog n), in O(U(n)
/// log n) memory for a union complexity of U(n).
///
/// See `detail::engine` for the constructors, and `detail::queries` for the members.
template <class Geometry, search_policy Policy = policy::packed>
class shape_index : public detail::shape_engine<Geometry, Policy> {
  using base = detail::shape_engine<Geometry, Policy>;

 public:
  using base::base;
};

PAIRSCOPE_DEDUCTION_GUIDES(shape_index);

}  // namespace pairscope

#include "pairscope/support/restore_macros.hpp"
