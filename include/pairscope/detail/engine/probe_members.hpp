#pragma once

// The public members of every index that ask about one object: a shape from outside, or one of the
// index's own.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "pairscope/detail/engine/members.hpp"
#include "pairscope/detail/objects/probe_query.hpp"

namespace pairscope::detail {

/// Ids come once each, in no set order. With two sets, every member takes a set first. An unknown
/// id throws `std::out_of_range`, and a shape that is not valid `invalid_object`.
template <pair_search Backend>
class probe_members : public members<Backend> {
  using ids = std::vector<std::uint32_t>;

 public:
  /// The objects that `shape` would be paired with if it were in the index, whatever `keep` says.
  template <window_candidate Shape>
  [[nodiscard]] ids hits(const Shape& shape, const probe& own = {}) const {
    return hits(input_set::only, shape, own);
  }

  /// Calls `visit(id)` for each of the `hits`, and stops if a call returns `false`.
  template <window_candidate Shape, std::invocable<std::uint32_t> Visitor>
  void for_each_hit(const Shape& shape, Visitor&& visit, const probe& own = {}) const {
    for_each_hit(input_set::only, shape, visit, own);
  }

  /// The objects that this one is paired with.
  [[nodiscard]] ids partners(std::uint32_t id) const { return partners(input_set::only, id); }

  [[nodiscard]] object_tag tag(std::uint32_t id) const { return tag(input_set::only, id); }

  /// The object's own clearance, or 0 if it was given none.
  [[nodiscard]] double clearance(std::uint32_t id) const { return clearance(input_set::only, id); }

  /// The hits among the objects of `set`.
  template <window_candidate Shape>
  [[nodiscard]] ids hits(input_set set, const Shape& shape, const probe& own = {}) const {
    ids found;
    find_hits(set, shape, own, [&](member_span run) {
      found.insert(found.end(), run.begin(), run.end());
      return true;
    });
    return found;
  }

  template <window_candidate Shape, std::invocable<std::uint32_t> Visitor>
  void for_each_hit(input_set set, const Shape& shape, Visitor&& visit,
                    const probe& own = {}) const {
    find_hits(set, shape, own, [&](member_span run) {
      return in_users_mode([&] {
        for (const std::uint32_t id : run) {
          if (!proceed(visit, id)) return false;
        }
        return true;
      });
    });
  }

  /// The ids, in the other set, of the partners of an object of `set`.
  [[nodiscard]] ids partners(input_set set, std::uint32_t id) const {
    const std::uint32_t slot = index_access::checked_slot(*this, set, id);
    buffer<id_pair> pairs;
    in_standard_mode([&] { this->backend()->append_pairs_of(slot, pairs); });
    ids found(pairs.size());
    for (std::size_t at = 0; at < found.size(); ++at) found[at] = partner_in(pairs[at], id);
    return found;
  }

  [[nodiscard]] object_tag tag(input_set set, std::uint32_t id) const {
    const std::uint32_t slot = index_access::checked_slot(*this, set, id);
    return this->backend()->tag_at(slot).plain();
  }

  [[nodiscard]] double clearance(input_set set, std::uint32_t id) const {
    const std::uint32_t slot = index_access::checked_slot(*this, set, id);
    return this->backend()->objects().clearances.own(slot);
  }

 private:
  template <window_candidate Shape>
  void find_hits(input_set set, const Shape& shape, const probe& own, id_consumer take) const {
    using list = typename Backend::list;
    const Backend* const inside = this->backend();
    const std::size_t colour = checked_colour(set, inside != nullptr ? inside->colour_count() : 1);
    if (inside == nullptr) return;
    require_own_clearance(own.clearance, inside->objects().clearances.common(), list::why_fixed,
                          {input_set::only, 0});
    read_probe(
        inside->objects(), shape, own.clearance, inside->built_with().strict_polygons,
        [&](const probe_query<list>& query) { inside->search_hits(colour, query, own, take); });
  }
};

}  // namespace pairscope::detail
