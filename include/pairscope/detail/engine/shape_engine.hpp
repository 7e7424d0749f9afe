#pragma once

// Assembles the base class of `shape_index` from a reader, a `shape_store`, and the seed finder for
// the plane or for space.

#include <cstddef>
#include <type_traits>

#include "pairscope/detail/engine/constructors.hpp"
#include "pairscope/detail/join/thin_out.hpp"
#include "pairscope/detail/objects/shape_probes.hpp"
#include "pairscope/detail/report/seed_join.hpp"
#include "pairscope/detail/report/solid_join.hpp"
#include "pairscope/detail/seeds/region_seeds.hpp"

namespace pairscope::detail {

template <std::size_t D, search_policy<D> Policy>
constexpr auto choose_shape_finder() {
  if constexpr (D == 3) {
    return std::type_identity<solid_seeds<Policy>>();
  } else {
    return std::type_identity<region_seeds<Policy>>();
  }
}

template <class Geometry, search_policy Policy>
constexpr auto choose_shape_engine() {
  if constexpr (require_shape<Geometry>()) {
    using reader = shape_reader<Geometry>;
    using finder = typename decltype(choose_shape_finder<reader::list::dimension, Policy>())::type;
    return std::type_identity<
        engine<Geometry, reader, pipeline<shape_store<typename reader::shapes>, finder>>>();
  } else {
    return std::type_identity<rejected_engine>();
  }
}

/// `Geometry` is unconstrained here and in `shape_index`, so that a wrong type reaches a
/// `static_assert` that says what is wrong with it.
template <class Geometry, search_policy Policy>
using shape_engine = typename decltype(choose_shape_engine<Geometry, Policy>())::type;

}  // namespace pairscope::detail
