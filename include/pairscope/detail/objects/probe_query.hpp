#pragma once

// A *probe* asks which objects one shape would be paired with. `box_probes.hpp` and
// `shape_probes.hpp` turn a shape into a `probe_query`, and each backend answers that from its tree
// over the objects' bounds.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "pairscope/detail/objects/object_list.hpp"

namespace pairscope::detail {

template <object_list List>
using object_of = std::remove_cvref_t<decltype(std::declval<const List&>()[0])>;

template <object_list List, std::size_t D = List::dimension>
struct probe_query {
  /// It meets the `bounds` of every object that the shape hits.
  real_bounds<D> outer;
  /// What the bounds of an object at the least clearance can prove, if anything.
  std::optional<rough_window<D>> sure;
  /// The exact test, at the pair's clearance.
  function_ref<bool(const object_of<List>&, double)> meets;
};

/// How many tree nodes this thread's probes have visited, for tests of their growth.
inline thread_local std::uint64_t probe_steps = 0;

/// Receives a query, in the standard mode.
template <object_list List>
using query_user = std::type_identity_t<function_ref<void(const probe_query<List>&)>>;

/// Takes the ids of some hits, in the standard mode, and says whether to go on.
using id_consumer = function_ref<bool(std::span<const std::uint32_t>)>;

}  // namespace pairscope::detail
