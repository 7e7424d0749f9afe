#pragma once

// Assembles the base class of the four axis-aligned engines from a reader, a `box_store` and a seed
// finder. The engines differ only in their seed finders, and in whether they read boxes or
// segments.

#include <type_traits>

#include "pairscope/detail/engine/constructors.hpp"
#include "pairscope/detail/objects/box_probes.hpp"
#include "pairscope/detail/objects/box_store.hpp"

namespace pairscope::detail {

template <class Geometry, class Tag, seed_finder Finder>
constexpr auto choose_aligned_engine() {
  constexpr std::size_t dimension = Finder::dimension;
  if constexpr (require_readable<Geometry, Tag, dimension>()) {
    using store = box_store<wide_coordinate_of<Geometry>, dimension,
                            std::same_as<Tag, boost::geometry::segment_tag>>;
    return std::type_identity<
        engine<Geometry, box_reader<Geometry, dimension>, pipeline<store, Finder>>>();
  } else {
    return std::type_identity<rejected_engine>();
  }
}

/// `Geometry` is unconstrained here and in the engines, so that a wrong type reaches a
/// `static_assert` that says what is wrong with it.
template <class Geometry, seed_finder Finder, class Tag = boost::geometry::box_tag>
using aligned_engine = typename decltype(choose_aligned_engine<Geometry, Tag, Finder>())::type;

}  // namespace pairscope::detail
