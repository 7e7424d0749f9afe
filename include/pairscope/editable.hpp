#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <ranges>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

#include "pairscope/detail/edits/edit_apply.hpp"
#include "pairscope/detail/engine/constructors.hpp"
#include "pairscope/extern_index.hpp"
#include "pairscope/geometry/shape_traits.hpp"

namespace pairscope {

namespace detail {

template <class Geometry, reader_of<Geometry> Reader, pair_search Backend>
engine<Geometry, Reader, editable_backend<Backend>> editable_behind(
    const engine<Geometry, Reader, Backend>*);

template <class Index>
concept any_index = requires(const Index* index) { editable_behind(index); };

template <any_index Index>
using editable_engine = decltype(editable_behind(static_cast<const Index*>(nullptr)));

}  // namespace detail

/// An index of any engine whose objects can be inserted, replaced and erased. It has the
/// constructors and the queries of `Index`, and every answer reflects every edit before it.
///
/// Ids are never reused or renumbered, and one that is erased or unknown throws
/// `std::out_of_range`. An edit that throws changes nothing. Many threads may query while none
/// edits, and a query's visitor must not edit. A copy is independent.
///
/// With two sets, each has ids of its own, and every edit names its set first.
template <detail::any_index Index>
class editable : public detail::editable_engine<Index> {
  using base = detail::editable_engine<Index>;
  using backend_type = detail::backend_of<base>;
  using ids = std::span<const std::uint32_t>;
  using tags = std::span<const object_tag>;

 public:
  using geometry_type = typename base::geometry_type;

  using base::base;

  editable() = default;

  /// An empty index of one set.
  explicit editable(const options& settings) : base(std::span<const geometry_type>(), settings) {}

  editable(const editable& other) : base() {
    if (other.backend() != nullptr) this->adopt(std::make_shared<backend_type>(*other.backend()));
  }
  editable& operator=(const editable& other) {
    if (this != &other) *this = editable(other);
    return *this;
  }
  editable(editable&&) noexcept = default;
  editable& operator=(editable&&) noexcept = default;
  ~editable() = default;

  /// Adds an object, and returns its id.
  std::uint32_t insert(const geometry_type& object, const object_tag& tag = {},
                       double clearance = 0) {
    return insert(input_set::only, object, tag, clearance);
  }

  /// Replaces the object that has this id. The id keeps its clearance, and its tag unless a new one
  /// is given.
  void replace(std::uint32_t id, const geometry_type& object) {
    replace(input_set::only, id, object);
  }
  void replace(std::uint32_t id, const geometry_type& object, const object_tag& tag) {
    replace(input_set::only, id, object, tag);
  }

  void erase(std::uint32_t id) { erase(input_set::only, id); }

  /// Changes an object's own clearance, at the cost of a `replace`.
  void set_clearance(std::uint32_t id, double clearance) {
    set_clearance(input_set::only, id, clearance);
  }

  [[nodiscard]] bool contains(std::uint32_t id) const { return contains(input_set::only, id); }

  /// How many ids have been given out, whether their objects are still there or not.
  [[nodiscard]] std::size_t id_count() const { return id_count(input_set::only); }

  /// Starts a watch afresh, or ends it. Under a watch, an edit costs the object's pairs. A watch is
  /// copied with the index, and is not saved.
  void watch(bool is_on = true) { changing().watch(is_on); }

  /// How `pairs()` has changed since the last call of this or of `watch`. A pair that came and went
  /// is in neither list. Throws `std::logic_error` without a watch.
  pair_changes take_changes() {
    if (this->backend() == nullptr || !this->backend()->is_watched())
      detail::fail(std::logic_error("pairscope: take_changes needs a watch; call watch() first"));
    return changing().take_changes();
  }

  // Batches are done whole or not at all, and cost at most about a build.

  /// Adds the objects, which get consecutive ids, and returns the first id.
  template <std::ranges::input_range Range,
            detail::projection_for<Range> Projection = std::identity>
  std::uint32_t insert_range(Range&& objects, tags each = {}, Projection projection = {}) {
    return insert_range(input_set::only, objects, each, std::move(projection));
  }

  /// The same, with a clearance for each object or none.
  template <std::ranges::input_range Range, std::convertible_to<std::span<const double>> Clearances,
            detail::projection_for<Range> Projection = std::identity>
  std::uint32_t insert_range(Range&& objects, tags each, Clearances&& clearances,
                             Projection projection = {}) {
    return insert_range(input_set::only, objects, each, clearances, std::move(projection));
  }

  template <std::ranges::input_range Range,
            detail::projection_for<Range> Projection = std::identity>
  void replace_range(ids which, Range&& objects, tags each = {}, Projection projection = {}) {
    replace_range(input_set::only, which, objects, each, std::move(projection));
  }

  void erase_range(ids which) { erase_range(input_set::only, which); }

  // An index of two sets has the same edits, with the set as the first argument.

  std::uint32_t insert(input_set set, const geometry_type& object, const object_tag& tag = {},
                       double clearance = 0) {
    return add(set, std::span(&object, 1), {&tag, 1}, {&clearance, 1}, std::identity(),
               changing().next_id(set));
  }

  void replace(input_set set, std::uint32_t id, const geometry_type& object) {
    put(set, {&id, 1}, std::span(&object, 1), {}, std::identity(), id);
  }
  void replace(input_set set, std::uint32_t id, const geometry_type& object,
               const object_tag& tag) {
    put(set, {&id, 1}, std::span(&object, 1), {&tag, 1}, std::identity(), id);
  }

  void set_clearance(input_set set, std::uint32_t id, double clearance) {
    backend_type& inside = changing();
    typename base::reading one(inside.settings());
    one.list.put(0, inside.objects(), inside.checked_slot(set, id));
    one.sets.add(1);
    detail::give_clearances(one.list, {&clearance, 1}, one.sets, {set, id});
    inside.apply({set, {&id, 1}, &one.list, 1});
  }

  void erase(input_set set, std::uint32_t id) { erase_range(set, {&id, 1}); }

  [[nodiscard]] std::size_t id_count(input_set set) const {
    return this->backend() != nullptr ? this->backend()->next_id(set) : 0;
  }

  [[nodiscard]] bool contains(input_set set, std::uint32_t id) const {
    return this->backend() != nullptr && this->backend()->contains(set, id);
  }

  template <std::ranges::input_range Range,
            detail::projection_for<Range> Projection = std::identity>
  std::uint32_t insert_range(input_set set, Range&& objects, tags each = {},
                             Projection projection = {}) {
    return add(set, objects, each, {}, std::move(projection), 0);
  }

  template <std::ranges::input_range Range, std::convertible_to<std::span<const double>> Clearances,
            detail::projection_for<Range> Projection = std::identity>
  std::uint32_t insert_range(input_set set, Range&& objects, tags each, Clearances&& clearances,
                             Projection projection = {}) {
    return add(set, objects, each, clearances, std::move(projection), 0);
  }

  template <std::ranges::input_range Range,
            detail::projection_for<Range> Projection = std::identity>
  void replace_range(input_set set, ids which, Range&& objects, tags each = {},
                     Projection projection = {}) {
    put(set, which, objects, each, std::move(projection), 0);
  }

  void erase_range(input_set set, ids which) { changing().apply({set, which}); }

  /// The `block_size` of the `box_index` over the dense objects, or 0 if there is none.
  [[nodiscard]] std::size_t block_size() const
    requires requires(const Index& index) { index.block_size(); }
  {
    const auto* const dense = this->backend() != nullptr ? this->backend()->dense_index() : nullptr;
    return dense != nullptr ? dense->block_size() : 0;
  }

 private:
  /// The backend, for an edit. The cast is safe, because no other index shares the backend and it
  /// was not created `const`.
  backend_type& changing() {
    if (this->backend() == nullptr) *this = editable(options{});
    return const_cast<backend_type&>(*this->backend());
  }

  /// Validates and copies the user's objects. An error counts positions from `first_position`.
  template <std::ranges::input_range Range, detail::projection_for<Range> Projection>
  typename base::reading copied(input_set set, Range&& objects, Projection projection,
                                std::size_t first_position) {
    typename base::reading read(changing().settings());
    read.read(objects, projection, set, first_position);
    return read;
  }

  template <std::ranges::input_range Range, detail::projection_for<Range> Projection>
  std::uint32_t add(input_set set, Range&& objects, tags each, std::span<const double> clearances,
                    Projection projection, std::size_t first_position) {
    const std::uint32_t first = changing().next_id(set);
    auto read = copied(set, objects, std::move(projection), first_position);
    detail::give_clearances(read.list, clearances, read.sets, {set, first_position});
    changing().apply({set, {}, &read.list, read.sets.objects(), each});
    return first;
  }

  template <std::ranges::input_range Range, detail::projection_for<Range> Projection>
  void put(input_set set, ids which, Range&& objects, tags each, Projection projection,
           std::size_t first_position) {
    auto read = copied(set, objects, std::move(projection), first_position);
    if (read.sets.objects() != which.size()) {
      detail::fail(std::invalid_argument("pairscope: replace_range has " +
                                         std::to_string(read.sets.objects()) + " objects for " +
                                         std::to_string(which.size()) + " ids"));
    }
    for (std::size_t at = 0; at < which.size(); ++at)
      read.list.clearances.set(at, this->clearance(set, which[at]));
    changing().apply({set, which, &read.list, which.size(), each});
  }
};

}  // namespace pairscope

/// Like `PAIRSCOPE_EXTERN_INDEX` and `PAIRSCOPE_INSTANTIATE_INDEX`, for the code that `editable`
/// adds to an index type.
#define PAIRSCOPE_EXTERN_EDITABLE(...) PAIRSCOPE_DETAIL_EDITS(extern template, __VA_ARGS__)
#define PAIRSCOPE_INSTANTIATE_EDITABLE(...) PAIRSCOPE_DETAIL_EDITS(template, __VA_ARGS__)

#define PAIRSCOPE_DETAIL_EDITS(prefix, ...) \
  PAIRSCOPE_DETAIL_EDIT_ENTRIES(            \
      prefix, pairscope::detail::editable_backend<pairscope::detail::backend_of<__VA_ARGS__>>)

#define PAIRSCOPE_DETAIL_EDIT_ENTRIES(prefix, ...)                                               \
  PAIRSCOPE_DETAIL_ENTRIES(prefix, __VA_ARGS__);                                                 \
  prefix std::shared_ptr<const __VA_ARGS__> __VA_ARGS__::rebuild(const options&, reader,         \
                                                                 const given_ids*, std::size_t); \
  prefix void __VA_ARGS__::apply(const edit<list>&)

#include "pairscope/detail/support/restore_macros.hpp"
