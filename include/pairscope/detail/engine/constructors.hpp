#pragma once

// The constructors and deduction guides that all engines share. A constructor validates and copies
// the user's ranges through a reader, and has the backend build an index from the copy.

#include <algorithm>  // for the range concepts: <ranges> takes far longer to parse
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "pairscope/detail/engine/probe_members.hpp"

namespace pairscope::detail {

template <class Projection, class Range>
concept projection_for = std::ranges::input_range<Range> &&
                         std::invocable<Projection&, std::ranges::range_reference_t<Range>>;

template <std::ranges::input_range Range, projection_for<Range> Projection>
using projected_geometry =
    std::remove_cvref_t<std::invoke_result_t<Projection&, std::ranges::range_reference_t<Range>>>;

/// A reader validates one of the user's objects, and appends it to an `object_list`.
template <class Reader, class Geometry>
concept reader_of =
    requires(typename Reader::list& list, const Geometry& geometry, const object_position& where) {
      Reader::append(list, geometry, where);
    };

/// The base class of every index, static or editable. It adds constructors to the query `members`.
template <class Geometry, reader_of<Geometry> Reader, pair_search Backend>
class engine : public probe_members<Backend> {
 public:
  using geometry_type = Geometry;

  /// An empty index.
  engine() = default;

  /// Indexes one set. An object's id is its position in the range.
  template <std::ranges::input_range Range, projection_for<Range> Projection = std::identity>
  explicit engine(Range&& objects, const options& settings = {}, Projection projection = {}) {
    build(settings, [&](reading& sets) { sets.read(objects, projection, input_set::only); });
  }

  template <std::ranges::input_range Range, projection_for<Range> Projection>
  engine(Range&& objects, Projection projection, const options& settings = {})
      : engine(std::forward<Range>(objects), settings, std::move(projection)) {}

  /// Indexes two sets, and reports only the pairs with one object from each.
  template <std::ranges::input_range First, std::ranges::input_range Second,
            projection_for<First> FirstProjection, projection_for<Second> SecondProjection>
  engine(First&& first, Second&& second, const options& settings, FirstProjection first_projection,
         SecondProjection second_projection) {
    build(settings, [&](reading& sets) {
      sets.read(first, first_projection, input_set::first);
      sets.read(second, second_projection, input_set::second);
    });
  }

  template <std::ranges::input_range First, std::ranges::input_range Second,
            projection_for<First> Projection = std::identity>
  engine(First&& first, Second&& second, const options& settings = {},
         const Projection& projection = {})
      : engine(std::forward<First>(first), std::forward<Second>(second), settings, projection,
               projection) {}

 protected:
  using list = typename Reader::list;

  /// Collects the user's objects, one range at a time.
  struct reading : input<list> {
    explicit reading(const options& settings)
        : input<typename Reader::list>{typename Reader::list(settings), {}} {}

    /// Appends a range as one set. An error counts positions from `first_id`.
    template <std::ranges::input_range Range, projection_for<Range> Projection>
    void read(Range& range, Projection& projection, input_set set, std::size_t first_id = 0) {
      static_assert(std::is_convertible_v<projected_geometry<Range&, Projection>*, const Geometry*>,
                    "pairscope: every range must hold, or project to, the engine's geometry type");
      if constexpr (std::ranges::sized_range<Range&>) {
        const auto size = static_cast<std::size_t>(std::ranges::size(range));
        require_room(size);
        this->list.reserve(this->sets.objects() + size);
      }
      std::size_t position = 0;
      for (auto&& record : range) {
        require_room(position + 1);
        Reader::append(this->list, std::invoke(projection, std::forward<decltype(record)>(record)),
                       {set, first_id + position++});
      }
      this->sets.add(position);
    }

    void require_room(std::size_t more) const {
      if (more > max_objects - this->sets.objects()) reject_size();
    }
  };

 private:
  void build(const options& settings, function_ref<void(reading&)> read) {
    this->adopt(Backend::build(settings, [&]() -> input<list> {
      reading sets(settings);
      read(sets);
      return sets;
    }));
  }
};

/// Replaces `engine` when the geometry type cannot be read. It accepts any call, so that the
/// `static_assert` about the type is the only error that the user sees.
struct rejected_engine {
  template <class... Arguments>
  explicit rejected_engine(const Arguments&... /*arguments*/) {}
  template <std::ranges::input_range Range, class... Arguments>
  rejected_engine(const Range& /*range*/, const options& /*settings*/,
                  const Arguments&... /*arguments*/) {}

  std::vector<id_pair> pairs(const auto&...) const { return {}; }
  void for_each_pair(const auto&...) const {}
  void for_each_owned_pair(const auto&...) const {}
  std::uint64_t count(const auto&...) const { return {}; }
  bool any(const auto&...) const { return {}; }
  query_work explain(const auto&...) const { return {}; }
  std::vector<std::vector<id_pair>> pairs_per_window(const auto&...) const { return {}; }
  std::vector<std::uint64_t> count_per_window(const auto&...) const { return {}; }
  std::vector<std::uint32_t> hits(const auto&...) const { return {}; }
  void for_each_hit(const auto&...) const {}
  std::vector<std::uint32_t> partners(const auto&...) const { return {}; }
  std::size_t size() const { return {}; }
  bool empty() const { return {}; }
  std::size_t memory_usage() const { return {}; }
};

}  // namespace pairscope::detail

// C++20 deduces nothing from inherited constructors, so each engine repeats these guides.
#define PAIRSCOPE_DEDUCTION_GUIDES(engine_name)                                       \
  template <std::ranges::input_range Range,                                           \
            detail::projection_for<Range> Projection = std::identity>                 \
  engine_name(Range&&, const options& = {}, Projection = {})                          \
      -> engine_name<detail::projected_geometry<Range, Projection>>;                  \
  template <std::ranges::input_range Range, detail::projection_for<Range> Projection> \
  engine_name(Range&&, Projection, const options& = {})                               \
      -> engine_name<detail::projected_geometry<Range, Projection>>;                  \
  template <std::ranges::input_range First, std::ranges::input_range Second,          \
            detail::projection_for<First> Projection = std::identity,                 \
            detail::projection_for<Second> SecondProjection = Projection>             \
  engine_name(First&&, Second&&, const options&, Projection, SecondProjection)        \
      -> engine_name<detail::projected_geometry<First, Projection>>;                  \
  template <std::ranges::input_range First, std::ranges::input_range Second,          \
            detail::projection_for<First> Projection = std::identity>                 \
  engine_name(First&&, Second&&, const options& = {}, Projection = {})                \
      ->engine_name<detail::projected_geometry<First, Projection>>
