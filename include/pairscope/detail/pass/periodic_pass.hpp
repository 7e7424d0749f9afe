#pragma once

// One call of `one_pass` in a periodic cell. It reads the balls, and runs an ordinary pass over
// their `periodic_images`.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <optional>

#include "pairscope/detail/pass/periodic_images.hpp"
#include "pairscope/detail/pass/run_pass.hpp"

namespace pairscope::detail {

template <stored_number S, std::size_t D>
struct image_view {
  friend bounds_in<D> grown_bounds(const image_view& own, double clearance) {
    return own.all->bounds(own.number, clearance);
  }
  friend bool shapes_meet(const image_view& a, const image_view& b, double clearance,
                          bool touching) {
    return a.all->meet(a.number, b.number, clearance, touching);
  }
  /// A pass has no window, and asks this only of an image with itself.
  friend bool shapes_meet_in(const image_view& own, const image_view& /*itself*/, double clearance,
                             const real_bounds<D>& box, bool touching) {
    return own.all->reaches(own.number, clearance, box, touching);
  }

  const periodic_images<S, D>* all;
  std::uint32_t number;
};

/// Some images, with as much of a `shape_set` as a pass needs.
template <stored_number S, std::size_t D>
struct image_set : buffer<image_view<S, D>> {
  static constexpr std::size_t dimension = D;
  static constexpr bool are_balls = true;
  static constexpr const char* why_fixed = nullptr;

  image_set() = default;
  explicit image_set(const options& /*settings*/) {}

  static void prefetch(std::size_t /*slot*/) {}
  [[nodiscard]] bool same(std::size_t a, std::size_t b) const {
    return (*this)[a].all->same((*this)[a].number, (*this)[b].number);
  }
};

template <stored_number S, std::size_t D>
void run_periodic_pass(const periodic_space<D>& space,
                       const pass_source<shape_list<disk_set<S, D>>>& source, const options& given,
                       pair_sink& sink) {
  using list = shape_list<image_set<S, D>>;
  const std::size_t count = source.sets.objects();
  run_steps(given, count, [&](const build_step& whole) {
    pass_input<shape_list<disk_set<S, D>>> balls(source, given);
    balls.read_all(whole.part(0, 0.1));
    const periodic_images<S, D> images(space, balls.all, source.sets);

    options settings = given;
    buffer<object_tag> tags(given.tags.empty() ? 0 : images.originals.size());
    buffer<double> clearances(given.clearances.empty() ? 0 : images.originals.size());
    for (std::size_t at = 0; at < tags.size(); ++at) tags[at] = given.tags[images.originals[at]];
    for (std::size_t at = 0; at < clearances.size(); ++at)
      clearances[at] = given.clearances[images.originals[at]];
    settings.tags = tags;
    settings.clearances = clearances;

    const auto append = [&](list& to, member_span numbers) {
      for (const std::uint32_t number : numbers) to.shapes.push_back({&images, number});
    };
    const auto draw = [&](std::uint32_t first, std::uint32_t end, double* ends) {
      for (; first < end; ++first, ends += 2 * D) {
        const bounds_in<D> box = images.bounds(first, settings.clearance);
        std::memcpy(ends, &box, sizeof box);
      }
      return true;
    };
    const pass_source<list> of_images{
        .sets = images.sets,
        .append = append,
        .draw_quickly = draw,
        .is_quick_to_read = true,
        .originals = images.originals,
        .same_slots = source.sets.sizes[0],
        .original_sets = source.sets,
        .exclusions = images.ghost_axes,
        .keys_only_bound = images.are_bounded_by_shares,
        .least_step = images.are_bounded_by_shares ? 0 : 8 * images.greatest_error};
    join_objects(of_images, settings, sink, whole.part(0.1, 1));
  });
}

}  // namespace pairscope::detail
