#pragma once

#include "pairscope/detail/support/hide_macros.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

#include "pairscope/detail/pass/periodic_pass.hpp"
#include "pairscope/detail/pass/referred_ranges.hpp"
#include "pairscope/options.hpp"
#include "pairscope/periodic_cell.hpp"
#include "pairscope/results.hpp"

namespace pairscope {

namespace detail {
template <class Geometry>
class pass_pairs;
}

/// Finds all the pairs of some objects, with no index and no window. Boxes mean what they do in
/// `rectangle_index` and `box_index`, and every other type what it does in `shape_index`.
///
/// It refers to its ranges, which must outlive it, and reads them at each call. Bad objects throw
/// before any pair is given. Projections and `keep` run on all of `options::threads`, and visitors
/// on the calling thread. The order of the pairs does not depend on the threads.
template <class Geometry>
class one_pass {
 public:
  using geometry_type = Geometry;

  /// Refers to no objects.
  one_pass() = default;

  /// Refers to one set. An object's id is its position in the range.
  template <detail::lasting_range Range, detail::projection_for<Range> Projection = std::identity>
  explicit one_pass(Range&& objects, const options& settings = {}, Projection projection = {}) {
    refer_to(settings, referred(std::forward<Range>(objects), std::move(projection)));
  }

  template <detail::lasting_range Range, detail::projection_for<Range> Projection>
  one_pass(Range&& objects, Projection projection, const options& settings = {})
      : one_pass(std::forward<Range>(objects), settings, std::move(projection)) {}

  /// Refers to two sets, and reports only the pairs with one object from each.
  template <detail::lasting_range First, detail::lasting_range Second,
            detail::projection_for<First> FirstProjection,
            detail::projection_for<Second> SecondProjection>
  one_pass(First&& first, Second&& second, const options& settings,
           FirstProjection first_projection, SecondProjection second_projection) {
    refer_to(settings, referred(std::forward<First>(first), std::move(first_projection)),
             referred(std::forward<Second>(second), std::move(second_projection)));
  }

  template <detail::lasting_range First, detail::lasting_range Second,
            detail::projection_for<First> Projection = std::identity>
  one_pass(First&& first, Second&& second, const options& settings = {},
           const Projection& projection = {})
      : one_pass(std::forward<First>(first), std::forward<Second>(second), settings, projection,
                 projection) {}

  // In a periodic cell, two points, disks or balls are a pair if one meets the other moved by any
  // whole multiples of the cell's vectors. The cell comes after the ranges.

  template <detail::lasting_range Range, std::size_t D,
            detail::projection_for<Range> Projection = std::identity>
  one_pass(Range&& objects, const periodic_cell<D>& cell, const options& settings = {},
           Projection projection = {})
      : one_pass(std::forward<Range>(objects), settings, std::move(projection)) {
    set_cell(cell);
  }

  template <detail::lasting_range First, detail::lasting_range Second, std::size_t D,
            detail::projection_for<First> Projection = std::identity>
  one_pass(First&& first, Second&& second, const periodic_cell<D>& cell,
           const options& settings = {}, const Projection& projection = {})
      : one_pass(std::forward<First>(first), std::forward<Second>(second), settings, projection) {
    set_cell(cell);
  }

  [[nodiscard]] std::vector<id_pair> pairs() const {
    std::vector<id_pair> found;
    pairs(found);
    return found;
  }

  /// Replaces the contents of `out` with the pairs, and reuses its capacity.
  void pairs(std::vector<id_pair>& out) const { stream(detail::refilling(out)); }

  /// Calls `visit(first, second)` for each pair, and stops if a call returns `false`.
  template <detail::pair_visitor Visitor>
  void for_each_pair(Visitor&& visit) const {
    stream(detail::one_by_one(visit));
  }

  [[nodiscard]] std::uint64_t count() const {
    return search(detail::pair_sink(detail::pair_sink::goal::count));
  }
  [[nodiscard]] bool any() const {
    return search(detail::pair_sink(detail::pair_sink::goal::any)) != 0;
  }

  /// The number of objects that the ranges have now.
  [[nodiscard]] std::size_t size() const { return sets().objects(); }
  [[nodiscard]] bool empty() const { return size() == 0; }

  /// An object's tag. With two sets, the set comes first.
  [[nodiscard]] object_tag tag(std::uint32_t id) const { return tag(input_set::only, id); }
  [[nodiscard]] object_tag tag(input_set set, std::uint32_t id) const {
    const std::uint32_t slot = sets().checked_slot(set, id);
    detail::require_tags(tags_, size());
    return tags_.empty() ? object_tag{} : tags_[slot];
  }

  /// An object's own clearance. With two sets, the set comes first.
  [[nodiscard]] double clearance(std::uint32_t id) const { return clearance(input_set::only, id); }
  [[nodiscard]] double clearance(input_set set, std::uint32_t id) const {
    const std::uint32_t slot = sets().checked_slot(set, id);
    detail::require_one_each("clearances", clearances_.size(), size());
    return clearances_.empty() ? 0 : clearances_[slot];
  }

  /// Replaces the copy of `options::tags`. At each call there must be one for each object, or none.
  void set_tags(std::span<const object_tag> tags) { tags_.assign(tags.begin(), tags.end()); }

  /// Replaces the copy of `options::clearances`, likewise.
  void set_clearances(std::span<const double> each) {
    clearances_.assign(each.begin(), each.end());
  }

  /// Sets the periodic cell for later calls. Throws `std::invalid_argument` if its vectors that are
  /// not 0 are dependent or not finite.
  template <std::size_t D = detail::pass_list_for<Geometry>::type::dimension>
  void set_cell(const periodic_cell<D>& cell) {
    constexpr bool can_repeat =
        detail::centred_shape<Geometry> && D == detail::pass_list_for<Geometry>::type::dimension;
    static_assert(can_repeat,
                  "pairscope: a periodic cell is for points, disks and balls of its dimension");
    if constexpr (can_repeat) {
      const auto space = detail::in_standard_mode(
          [&] { return std::make_shared<const detail::periodic_space<D>>(cell.vectors); });
      run_periodic_ = [space](const auto& source, const options& settings,
                              detail::pair_sink& sink) {
        detail::run_periodic_pass(*space, source, settings, sink);
      };
    }
  }

 private:
  friend class detail::pass_pairs<Geometry>;

  template <detail::lasting_range Range, detail::projection_for<Range> Projection>
  static detail::referred_range<Range, Projection> referred(Range&& range, Projection projection) {
    static_assert(
        std::is_convertible_v<detail::projected_geometry<Range, Projection>*, const Geometry*>,
        "pairscope: every range must hold, or project to, the engine's geometry type");
    return {std::forward<Range>(range), std::move(projection)};
  }

  template <std::move_constructible... Ranges>
  void refer_to(const options& settings, Ranges... ranges) {
    detail::require_clearance(settings);
    ranges_ = std::make_shared<detail::referred_ranges<Geometry, Ranges...>>(std::move(ranges)...);
    settings_ = settings;
    set_tags(std::exchange(settings_.tags, {}));
    set_clearances(std::exchange(settings_.clearances, {}));
  }

  [[nodiscard]] detail::input_sets sets() const {
    return ranges_ ? ranges_->sets() : detail::input_sets{};
  }

  void stream(const detail::pair_sink::consumer& consume) const {
    search(detail::pair_sink(consume));
  }

  std::uint64_t search(detail::pair_sink sink) const {  // NOLINT(modernize-use-nodiscard)
    options settings = settings_;
    settings.tags = tags_;
    settings.clearances = clearances_;
    if (ranges_) ranges_->search(settings, run_periodic_, sink);
    return sink.work.pairs;
  }

  std::shared_ptr<detail::pass_ranges<Geometry>> ranges_;
  typename detail::pass_ranges<Geometry>::runner run_periodic_;  // null without a cell
  options settings_;
  std::vector<object_tag> tags_;
  std::vector<double> clearances_;
};

PAIRSCOPE_DEDUCTION_GUIDES(one_pass);

template <std::ranges::input_range Range, std::size_t D,
          detail::projection_for<Range> Projection = std::identity>
one_pass(Range&&, const periodic_cell<D>&, const options& = {}, Projection = {})
    -> one_pass<detail::projected_geometry<Range, Projection>>;
template <std::ranges::input_range First, std::ranges::input_range Second, std::size_t D,
          detail::projection_for<First> Projection = std::identity>
one_pass(First&&, Second&&, const periodic_cell<D>&, const options& = {}, Projection = {})
    -> one_pass<detail::projected_geometry<First, Projection>>;

}  // namespace pairscope

/// Like `PAIRSCOPE_EXTERN_INDEX`, for a type of `one_pass`.
#define PAIRSCOPE_EXTERN_ONE_PASS(...) extern PAIRSCOPE_INSTANTIATE_ONE_PASS(__VA_ARGS__)

/// Like `PAIRSCOPE_INSTANTIATE_INDEX`, for a type of `one_pass`.
#define PAIRSCOPE_INSTANTIATE_ONE_PASS(...)                                                     \
  template void pairscope::detail::run_pass(                                                    \
      const pairscope::detail::pass_source<                                                     \
          typename pairscope::detail::pass_reader<typename __VA_ARGS__::geometry_type>::list>&, \
      const pairscope::options&, pairscope::detail::pair_sink&)

#include "pairscope/detail/support/restore_macros.hpp"
