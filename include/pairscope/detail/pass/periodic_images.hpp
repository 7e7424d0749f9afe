#pragma once

// Turns balls in a periodic cell into *images*, which an ordinary pass can join. Each ball is moved
// until its range of shares starts in the cell. If that range sticks out along some vectors, it
// gets a *ghost* one cell back for each subset of them. Two ghosts along one vector are no pair, so
// two balls come together just once for each shift between them.
//
// That shift is unique while each ball spans under half of the cell. A ball that spans more along a
// vector *fills* it. If any does, the images are bounded by their shares and not by their places, a
// ball that fills a vector has no ghosts along it, and the test looks for the nearest image.
//
// Images are rounded, and only steer. Close calls are settled on the user's own numbers.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "pairscope/detail/exact/periodic_space.hpp"
#include "pairscope/detail/objects/shape_list.hpp"
#include "pairscope/detail/support/groups.hpp"
#include "pairscope/detail/support/sort.hpp"

namespace pairscope::detail {

/// Its members need the standard mode.
template <stored_number S, std::size_t D>
class periodic_images {
 public:
  using ball_list = shape_list<disk_set<S, D>>;

  /// Throws for the first ball that is too far away.
  periodic_images(const periodic_space<D>& space, const ball_list& balls, const input_sets& given)
      : space_(space),
        balls_(balls),
        seams_(for_axes<D>([&](std::size_t at) { return seam_of(at); })) {
    images_.reserve(given.objects() + given.objects() / 4);
    originals.reserve(images_.capacity());
    ghost_axes.reserve(images_.capacity());
    for (std::size_t colour = 0; colour < given.count; ++colour) {
      const std::size_t first = images_.size();
      const std::size_t end = first + given.sizes[colour];
      images_.resize(end);
      originals.resize(end);
      ghost_axes.resize(end, 0);
      std::iota(originals.begin() + first, originals.end(), colour == 0 ? 0 : given.second_start);
      const input_set set = colour == 0 ? input_set::first : input_set::second;
      place(first, given.count == 1 ? input_set::only : set);
      for (std::size_t at = first; at < end; ++at) {
        if (images_[at].sticks_out != 0) add_ghosts_of(at);
      }
      if (images_.size() > max_objects) reject_size();
      sets.add(images_.size() - first);
    }
  }

  [[nodiscard]] PAIRSCOPE_INLINE bounds_in<D> bounds(std::size_t at, double clearance) const {
    const image& own = images_[at];
    const double reach = growth{ball_of(at).radius, clearance}.upper();
    if (are_bounded_by_shares) return bounds_of_shares(own, reach);
    return widened_by(point_box(own.centre),
                      reach + (own.is_rounded ? space_.error_at(own.centre) : 0));
  }

  [[nodiscard]] bool meet(std::size_t first, std::size_t second, double clearance,
                          bool touching) const {
    const image& a = images_[first];
    const image& b = images_[second];
    const unsigned filled = a.filled | b.filled;
    if (((ghost_axes[first] | ghost_axes[second]) & filled) != 0) return false;
    const stored_disk<S, D>& one = ball_of(first);
    const stored_disk<S, D>& other = ball_of(second);
    if (filled == 0 && !a.is_rounded && !b.is_rounded)
      return shapes_meet(one, other, clearance, touching);
    const growth own_reach{one.radius, clearance};
    const growth other_reach{other.radius, clearance};
    if (!touching && (own_reach.is_zero() || other_reach.is_zero())) return false;

    const double reach = nearest(one.radius) + nearest(other.radius) + clearance;
    const double error = space_.error_at(a.centre) + space_.error_at(b.centre);
    const auto way = space_.shortest(way_between(a.centre, b.centre), error, filled);
    if (way && std::abs(way->length - reach) > error + reach * 0x1p-50) return way->length < reach;
    // Without a way, these images may not be the ones by which the balls meet.
    if (!way && !meets(bounds_of_shares(a, reach), bounds_of_shares(b, 0))) return false;
    const dyadic exact_reach = own_reach(to_exact{}) + other_reach(to_exact{});
    return (squared(space_.exact_way(one.center, other.center)) - exact_reach * exact_reach)
               .sign() < (touching ? 1 : 0);
  }

  /// True only if the image, or without `touching` its interior, meets the box.
  [[nodiscard]] bool reaches(std::size_t at, double clearance, const real_bounds<D>& box,
                             bool touching) const {
    const image& own = images_[at];
    if (are_bounded_by_shares) return false;
    if (!own.is_rounded) return shapes_meet_in(ball_of(at), ball_of(at), clearance, box, touching);
    const double reach = nearest(ball_of(at).radius) + clearance / 2;
    const stored_disk<double, D> inner{own.centre,
                                       reach * (1 - 0x1p-50) - space_.error_at(own.centre)};
    return inner.radius > 0 && shapes_meet_in(inner, inner, 0, box, touching);
  }

  [[nodiscard]] bool same(std::size_t a, std::size_t b) const {
    return ball_of(a) == ball_of(b) && ghost_axes[a] == ghost_axes[b];
  }

  input_sets sets;
  buffer<std::uint32_t> originals;  ///< The slot of each image's ball.
  buffer<std::uint8_t> ghost_axes;  ///< A bit for each vector along which it is a ghost.
  bool are_bounded_by_shares = false;
  double greatest_error = 0;  ///< Of a rounded image.

 private:
  using point = point_of<double, D>;

  struct image {
    point centre;
    std::uint8_t filled;      // a bit for each vector
    std::uint8_t sticks_out;  // likewise
    bool is_rounded;
  };

  [[nodiscard]] const stored_disk<S, D>& ball_of(std::size_t at) const {
    return balls_[originals[at]];
  }

  /// How far the shares of a ball's points may be from those of its rounded centre.
  [[nodiscard]] PAIRSCOPE_INLINE point spans_of(const point& centre, double reach) const {
    const double wider = reach * (1 + 0x1p-48) + space_.error_at(centre);
    return for_axes<D>([&](std::size_t at) { return wider * space_.shares_per_unit[at]; });
  }

  [[nodiscard]] PAIRSCOPE_NOINLINE bounds_in<D> bounds_of_shares(const image& own,
                                                                 double reach) const {
    constexpr double most = std::numeric_limits<double>::max();
    const point shares = space_.shares_of(own.centre);
    const point spans = spans_of(own.centre, reach);
    bounds_in<D> box;
    for (std::size_t at = 0; at < D; ++at) {
      const bool is_filled = (own.filled >> at & 1) != 0;
      // The order of the arguments turns a NaN into the widest range.
      box.lo[at] = is_filled ? -1 : std::max(-most, shares[at] - spans[at]);
      box.hi[at] = is_filled ? 3 : std::min(most, shares[at] + spans[at]);
    }
    return box;
  }

  /// The share at which the cell begins along one vector. It is in the widest gap of a sample, so a
  /// molecule with room around it gets few ghosts.
  [[nodiscard]] double seam_of(std::size_t at) const {
    const std::size_t count = balls_.shapes.size();
    const auto shares = sorted_by(std::min<std::size_t>(count, 512), [&](std::size_t draw) {
      const point_of<S, D>& centre = balls_[scattered(draw, count)].center;
      const double share = space_.shares_of(
          for_axes<D>([&](std::size_t axis) { return nearest(centre[axis]); }))[at];
      return std::abs(share) < 0x1p30 ? share - std::floor(share) : 0;
    });
    std::pair widest{0.0, 0.0};
    for (std::size_t next = 0; next < shares.size(); ++next) {
      const double gap =
          shares[next].value - (next > 0 ? shares[next - 1].value : shares.back().value - 1);
      widest = std::max(widest, {gap, shares[next].value - gap / 2});
    }
    return widest.second - std::floor(widest.second);
  }

  /// Moves the balls of one set into the cell, as the images from `first` on.
  void place(std::size_t first, input_set set) {
    const clearance_list& clearances = balls_.clearances;
    const std::size_t rank = space_.rank();
    double error = greatest_error;
    for (std::size_t number = first; number < images_.size(); ++number) {
      const std::uint32_t slot = originals[number];
      const stored_disk<S, D>& ball = balls_[slot];
      point centre = for_axes<D>([&](std::size_t axis) { return nearest(ball.center[axis]); });
      bool is_rounded = !std::same_as<S, double> && as_real(centre) != as_real(ball.center);
      point shares = space_.shares_of(centre);
      if (!space_.is_nearby(centre, shares)) [[unlikely]] {
        const std::optional<point> nearby = space_.wrapped_exactly(ball.center);
        if (!nearby)
          object_position{set, number - first}.reject(
              "is more than 2^52 cells away from the periodic cell");
        shares = space_.shares_of(centre = *nearby);
        is_rounded = true;
      }
      const point spans =
          spans_of(centre, nearest(ball.radius) + clearances.covering(clearances.of(slot)) / 2);
      unsigned filled = 0;
      unsigned sticks_out = 0;
      PAIRSCOPE_UNROLL
      for (std::size_t at = 0; at < D; ++at) {
        if (at >= rank) break;
        if (!(spans[at] < 0.24)) {
          filled |= 1U << at;
          continue;
        }
        const double start = shares[at] - seams_[at] - spans[at];
        const int cells = static_cast<int>(start) - (start < static_cast<int>(start) ? 1 : 0);
        centre = space_.moved(centre, at, -cells);
        sticks_out |= (shares[at] - seams_[at] + spans[at] - cells >= 1 ? 1U : 0U) << at;
        is_rounded |= cells != 0;
      }
      if (filled != 0) are_bounded_by_shares = true;
      error = std::max(error, is_rounded ? space_.error_at(centre) : 0);
      images_[number] = {centre, static_cast<std::uint8_t>(filled),
                         static_cast<std::uint8_t>(sticks_out), is_rounded};
    }
    greatest_error = error;
  }

  void add_ghosts_of(std::size_t at) {
    const unsigned all = images_[at].sticks_out;
    for (unsigned axes = all; axes != 0; axes = (axes - 1) & all) {
      image ghost{images_[at].centre, images_[at].filled, 0, true};
      for (std::size_t vector = 0; vector < D; ++vector) {
        if ((axes >> vector & 1) != 0) ghost.centre = space_.moved(ghost.centre, vector, -1);
      }
      greatest_error = std::max(greatest_error, space_.error_at(ghost.centre));
      images_.push_back(ghost);
      originals.push_back(std::uint32_t{originals[at]});
      ghost_axes.push_back(static_cast<std::uint8_t>(axes));
    }
  }

  const periodic_space<D>& space_;
  const ball_list& balls_;
  point seams_;
  buffer<image> images_;
};

}  // namespace pairscope::detail
