#pragma once

// Holds the ranges and projections of a `one_pass` behind an interface that does not name their
// types, and chooses the list in which each kind of object is tested.

#include <algorithm>  // for the range concepts: <ranges> takes far longer to parse
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <tuple>
#include <type_traits>
#include <utility>

#include "pairscope/detail/engine/constructors.hpp"
#include "pairscope/detail/pass/quick_bounds.hpp"
#include "pairscope/detail/pass/run_pass.hpp"

namespace pairscope::detail {

/// A range that can be read after the call that passed it: a variable, or a view.
template <class Range>
concept lasting_range =
    std::ranges::random_access_range<Range> &&
    (std::is_lvalue_reference_v<Range> || std::ranges::view<std::remove_cv_t<Range>>);

template <class Geometry>
concept is_planar_segment = tagged<Geometry, boost::geometry::segment_tag> &&
                            !has_shape_traits<Geometry> && dimension_of<Geometry> == 2;

/// Boxes are read as `rectangle_index` and `box_index` read them, and all else as `shape_index`
/// does.
template <class Geometry>
constexpr auto choose_pass_reader() {
  if constexpr (!require_shape<Geometry>()) {
    return std::type_identity<void>();
  } else if constexpr (tagged<Geometry, boost::geometry::box_tag> && !has_shape_traits<Geometry>) {
    return std::type_identity<box_reader<Geometry, dimension_of<Geometry>>>();
  } else if constexpr (centred_shape<Geometry>) {
    return std::type_identity<ball_reader<Geometry>>();
  } else {
    return std::type_identity<shape_reader<Geometry>>();
  }
}

template <class Geometry>
using pass_reader = typename decltype(choose_pass_reader<Geometry>())::type;

/// One range with its projection. A view is copied, as `std::views::all` would copy it.
template <lasting_range Range, projection_for<Range> Projection>
class referred_range {
 public:
  referred_range(Range&& range, Projection projection)
      : range_(std::forward<Range>(range)), projection_(std::move(projection)) {}

  [[nodiscard]] std::size_t size() {
    return static_cast<std::size_t>(std::ranges::distance(range_));
  }

  /// Calls `visit(object)`. The object may be a temporary.
  template <std::invocable<const projected_geometry<Range, Projection>&> Visitor>
  PAIRSCOPE_INLINE void with(std::size_t id, const Visitor& visit) {
    visit(std::invoke(
        projection_,
        std::ranges::begin(range_)[static_cast<std::ranges::range_difference_t<Range>>(id)]));
  }

 private:
  using plain = std::remove_cvref_t<Range>;

  std::conditional_t<std::ranges::view<plain> && std::convertible_to<Range, plain>, plain, Range>
      range_;
  Projection projection_;
};

/// The list that a `one_pass` reads such objects into.
template <class Geometry>
struct pass_list_for {
  using type = shape_list<disk_set<double, 2>>;  // a stand-in, so that there is only one error
};
template <class Geometry>
  requires(!std::is_void_v<pass_reader<Geometry>>)
struct pass_list_for<Geometry> {
  using type = typename pass_reader<Geometry>::list;
};

template <class Geometry>
class pass_ranges {
 public:
  /// What may run a pass in place of `run_pass`.
  using runner = std::function<void(const pass_source<typename pass_list_for<Geometry>::type>&,
                                    const options&, pair_sink&)>;

  virtual ~pass_ranges() = default;

  /// The sizes that the ranges have now.
  virtual input_sets sets() = 0;
  virtual void search(const options& settings, const runner& special, pair_sink& sink) = 0;
};

/// `Ranges` are one `referred_range` or two.
template <class Geometry, std::destructible... Ranges>
class referred_ranges final : public pass_ranges<Geometry> {
 public:
  explicit referred_ranges(Ranges... ranges) : ranges_(std::move(ranges)...) {}

  input_sets sets() override {
    input_sets now;
    const auto add = [&](std::size_t size) {
      if (size > max_objects - now.objects()) reject_size();
      now.add(size);
    };
    std::apply([&](Ranges&... each) { (add(each.size()), ...); }, ranges_);
    return now;
  }

  void search(const options& settings, const typename pass_ranges<Geometry>::runner& special,
              pair_sink& sink) override {
    if constexpr (is_planar_segment<Geometry>) {
      const auto is_zero = [](double clearance) { return ordinal(clearance) == 0; };
      if (is_zero(settings.clearance) && std::ranges::all_of(settings.clearances, is_zero) &&
          are_aligned(settings.touching))
        return search_with<box_reader<Geometry, 2>>(settings, nullptr, sink);
    }
    if constexpr (!std::is_void_v<pass_reader<Geometry>>)
      search_with<pass_reader<Geometry>>(settings, special, sink);
  }

 private:
  template <std::invocable<const Geometry&, object_position> Visitor>
  PAIRSCOPE_INLINE void with(std::uint32_t slot, std::uint32_t first_size, const Visitor& visit) {
    if constexpr (sizeof...(Ranges) == 2) {
      if (const std::uint32_t id = slot - first_size; slot >= first_size)
        return std::get<1>(ranges_).with(
            id, [&](const Geometry& object) { visit(object, {input_set::second, id}); });
    }
    const object_position where{sizeof...(Ranges) == 2 ? input_set::first : input_set::only, slot};
    std::get<0>(ranges_).with(slot, [&](const Geometry& object) { visit(object, where); });
  }

  template <reader_of<Geometry> Reader>
  void search_with(const options& settings,
                   const std::function<void(const pass_source<typename Reader::list>&,
                                            const options&, pair_sink&)>& special,
                   pair_sink& sink) {
    const input_sets now = sets();
    const auto append = [this, first_size = now.sizes[0]](typename Reader::list& list,
                                                          member_span slots) {
      for (const std::uint32_t slot : slots)
        with(slot, first_size, [&](const Geometry& object, const object_position& where) {
          Reader::append(list, object, where);
        });
    };
    const quick_rules rules{in_standard_mode([&] { return settings.clearance / 2; }),
                            !settings.touching && ordinal(settings.clearance) == 0};
    const auto draw = [&](std::uint32_t first, std::uint32_t end, double* ends) {
      return draw_quickly<Reader>(first, end, now.sizes[0], rules, ends);
    };
    const pass_source<typename Reader::list> source{now, append, draw, has_fixed_size<Geometry>};
    special ? special(source, settings, sink) : run_pass(source, settings, sink);
  }

  template <reader_of<Geometry> Reader>
  bool draw_quickly([[maybe_unused]] std::uint32_t slot, [[maybe_unused]] std::uint32_t end,
                    [[maybe_unused]] std::uint32_t first_size, [[maybe_unused]] quick_rules rules,
                    [[maybe_unused]] double* ends) {
    bool all = false;
    if constexpr (requires(const Geometry& object) {
                    quick_bounds(Reader(), object, rules, ends);
                  }) {
      for (all = true; slot < end && all; ++slot, ends += 2 * Reader::list::dimension) {
        with(slot, first_size,
             [&](const Geometry& object, const object_position& /*where*/)
                 PAIRSCOPE_INLINE_LAMBDA { all = quick_bounds(Reader(), object, rules, ends); });
      }
    }
    return all;
  }

  /// Whether every segment is horizontal or vertical, and so means the same as a shape and as a
  /// box. Without `touching`, points are left to the shapes.
  bool are_aligned(bool touching) {
    const input_sets now = sets();
    bool all = true;
    for (std::uint32_t slot = 0; slot < now.objects() && all; ++slot) {
      with(slot, now.sizes[0], [&](const Geometry& segment, const object_position& /*where*/) {
        const auto [from, to] = corners_of<2>(segment);
        const int flat_axes = (ordinal(from[0]) == ordinal(to[0]) ? 1 : 0) +
                              (ordinal(from[1]) == ordinal(to[1]) ? 1 : 0);
        all = touching ? flat_axes > 0 : flat_axes == 1;
      });
    }
    return all;
  }

  std::tuple<Ranges...> ranges_;
};

}  // namespace pairscope::detail
