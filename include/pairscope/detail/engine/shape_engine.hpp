#pragma once

#include <type_traits>

#include "pairscope/detail/engine/constructors.hpp"
#include "pairscope/detail/objects/read_shapes.hpp"
#include "pairscope/detail/report/seed_join.hpp"
#include "pairscope/detail/seeds/overlap_seeds.hpp"
#include "pairscope/detail/seeds/union_seeds.hpp"

namespace pairscope::detail {

template <class Geometry, search_policy Policy>
constexpr auto choose_shape_engine() {
  if constexpr (require_shape<Geometry>()) {
    using reader = shape_reader<Geometry>;
    using finder =
        std::conditional_t<Policy::caches_pairs, overlap_seeds<Policy>, union_seeds<Policy>>;
    return std::type_identity<
        engine<Geometry, reader, pipeline<shape_store<typename reader::list>, finder>>>();
  } else {
    return std::type_identity<rejected_engine>();
  }
}

/// `Geometry` is unconstrained here and in the engine, so that a wrong one gets an error in words.
template <class Geometry, search_policy Policy>
using shape_engine = typename decltype(choose_shape_engine<Geometry, Policy>())::type;

}  // namespace pairscope::detail
