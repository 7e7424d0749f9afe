#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstddef>

#include "pairscope/detail/engine/aligned_engine.hpp"
#include "pairscope/detail/seeds/box_seeds.hpp"
#include "pairscope/options.hpp"
#include "pairscope/policy.hpp"

namespace pairscope {

/// Finds the pairs of 3D boxes, of any shape, that meet inside a window. Under
/// `policy::worst_case`, k pairs cost O((m + k) log^2 n), where m is `block_size()`: about the
/// square root of n if memory allows.
///
/// The constructors are in `detail/engine/constructors.hpp`, and the members in `members.hpp` and
/// `probe_members.hpp`.
template <class Geometry, search_policy<3> Policy = policy::packed>
class box_index : public detail::aligned_engine<Geometry, detail::box_seeds<Policy>> {
  using base = detail::aligned_engine<Geometry, detail::box_seeds<Policy>>;

 public:
  using base::base;

  /// The largest slab or cluster in use, or 0 if the pair cache holds every pair.
  [[nodiscard]] std::size_t block_size() const {
    return this->backend() != nullptr ? this->backend()->block_size() : 0;
  }
};

PAIRSCOPE_DEDUCTION_GUIDES(box_index);

}  // namespace pairscope

#include "pairscope/detail/support/restore_macros.hpp"
