#pragma once

// A periodic cell as the library computes with it: the shortest basis of its lattice, rounded to
// doubles, with a bound on their errors and the exact lattice behind them. A point's *shares* are
// its coordinates in that basis.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <vector>

#include "pairscope/detail/exact/disk_predicates.hpp"
#include "pairscope/detail/exact/exact_lattice.hpp"
#include "pairscope/errors.hpp"

namespace pairscope::detail {

/// Its members need the standard mode.
template <std::size_t D>
class periodic_space {
 public:
  using point = point_of<double, D>;
  using cell = std::array<point, D>;

  /// Throws if the vectors that are not 0 are dependent or not finite.
  PAIRSCOPE_COLD explicit periodic_space(const cell& given)
      : vectors(given), given_(lattice_of(given)), reduced_(given_.reduced()) {
    const auto dual_of = [](const exact_lattice& lattice, std::size_t at) {
      return for_axes<D>([&](std::size_t axis) {
        point unit{};
        unit[axis] = 1;
        return lattice.share(exact_lattice::vector_of(unit), at);
      });
    };
    for (std::size_t at = 0; at < D; ++at) {
      duals_[at] = dual_of(reduced_, at);
      for (const double part : duals_[at])
        shares_per_unit[at] = std::hypot(shares_per_unit[at], part);
      if (at >= rank()) continue;
      basis_[at] = rounded(reduced_.basis(at));
      for (std::size_t other = 0; other < rank(); ++other)
        in_given_[at][other] = given_.share(reduced_.basis(at), other);
      least_error_ += size_of(basis_[at]) * 0x1p-38;
      surely_near_ = std::min(surely_near_, 0x1p51 / size_of(dual_of(given_, at)));
    }
  }

  /// The number of directions that repeat. They have the first shares.
  [[nodiscard]] std::size_t rank() const { return reduced_.rank(); }

  [[nodiscard]] PAIRSCOPE_INLINE point shares_of(const point& p) const {
    return for_axes<D>([&](std::size_t at) PAIRSCOPE_INLINE_LAMBDA {
      double share = 0;
      PAIRSCOPE_UNROLL
      for (std::size_t axis = 0; axis < D; ++axis) share += p[axis] * duals_[at][axis];
      return share;
    });
  }

  [[nodiscard]] PAIRSCOPE_INLINE point moved(point p, std::size_t at, double multiple) const {
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) p[axis] += multiple * basis_[at][axis];
    return p;
  }

  /// Twice a bound on how far a point may be from its true place, if it was nearby and has
  /// been `moved` by some hundreds of cells. Times `shares_per_unit`, it bounds its shares too.
  [[nodiscard]] PAIRSCOPE_INLINE double error_at(const point& p) const {
    return size_of(p) * 0x1p-47 + least_error_;
  }

  /// True only if a point with these shares is within 256 cells of the origin.
  [[nodiscard]] PAIRSCOPE_INLINE bool is_nearby(const point& p, const point& shares) const {
    return size_of(p) < surely_near_ && is_near(shares);
  }

  /// An image of a point within a cell of the origin, rounded. Gives nothing if the point is more
  /// than 2^52 of the user's cells away.
  template <stored_number S>
  [[nodiscard]] PAIRSCOPE_COLD std::optional<point> wrapped_exactly(
      const point_of<S, D>& distant) const {
    const exact_vector<3> p = exact_lattice::vector_of(distant);
    for (std::size_t at = 0; at < rank(); ++at) {
      if (given_.share(p, at, 0x1p52) > 0 || given_.share(p, at, -0x1p52) < 0) return std::nullopt;
    }
    return rounded(reduced_.wrapped(p));
  }

  struct short_way {
    point multiples;
    double length;
    double next_length;  ///< No other image is nearer than this.
  };

  /// The shortest image of the way between two nearby points, along the vectors in a mask. In the
  /// shortest basis, the shares of the shortest image are below 1.5 (Nguyen and Stehlé), so it is
  /// at most one cell from the image that rounding gives. Gives nothing if the `error` of the way
  /// leaves that in doubt, or if squares might overflow or underflow.
  [[nodiscard]] std::optional<short_way> shortest(point way, double error, unsigned mask) const {
    const point shares = shares_of(way);
    point rounding{};
    point most{};
    for (std::size_t at = 0; at < rank(); ++at) {
      if ((mask >> at & 1) == 0) continue;
      if (!(error * shares_per_unit[at] < 0x1p-20)) return std::nullopt;
      way = moved(way, at, rounding[at] = -std::round(shares[at]));
      most[at] = 1;
    }
    if (const bool is_moderate = error > 0x1p-400 && error < 0x1p400; !is_moderate)
      return std::nullopt;
    const double shortest_vector = mask == 0 ? infinity : std::sqrt(squared_length(basis_[0]));
    short_way best{rounding, std::sqrt(squared_length(way)), infinity};
    if (best.length < 0.49 * shortest_vector)
      return short_way{rounding, best.length, shortest_vector / 2};

    best.length = infinity;
    const auto try_from = [&](const auto& self, const point& from, point multiples,
                              std::size_t at) {
      if (at == rank()) {
        const double length = std::sqrt(squared_length(from));
        best.next_length = std::min(best.next_length, std::max(length, best.length));
        if (length < best.length) best = {multiples, length, best.next_length};
        return;
      }
      for (int more = -static_cast<int>(most[at]); more <= most[at]; ++more) {
        multiples[at] = rounding[at] + more;
        self(self, moved(from, at, more), multiples, at + 1);
      }
    };
    try_from(try_from, way, rounding, 0);
    return best;
  }

  /// The way from `a` to the nearest image of `b`.
  template <stored_number S>
  [[nodiscard]] exact_vector<3> exact_way(const point_of<S, D>& a, const point_of<S, D>& b) const {
    return reduced_.shortest_image(difference(a, b));
  }

  /// The multiples of the user's vectors that bring `b` nearest to `a`.
  [[nodiscard]] std::array<std::int64_t, D> nearest_shift(const point_of<real, D>& a,
                                                          const point_of<real, D>& b) const {
    const std::optional<point> quick =
        quick_shift(for_axes<D>([&](std::size_t axis) { return difference_of(b[axis], a[axis]); }));
    std::optional<exact_vector<3>> shift;
    if (!quick) shift = mixed(exact_way(a, b), dyadic(1), difference(a, b), dyadic(-1));
    std::array<std::int64_t, D> multiples{};
    for (std::size_t axis = 0, at = 0; axis < D; ++axis) {
      if (vectors[axis] == point{}) continue;
      const double most = shift ? given_.share(*shift, at) : quick.value_or(point{})[at];
      if (std::abs(most) > 0x1p62)
        fail(std::invalid_argument("pairscope: the two points are more than 2^62 cells apart"));
      multiples[axis] = static_cast<std::int64_t>(most);
      if (shift) multiples[axis] += static_cast<std::int64_t>(given_.share(*shift, at, most));
      ++at;
    }
    return multiples;
  }

  cell vectors;             ///< As the user gave them.
  point shares_per_unit{};  ///< How much each share can change over a unit of length.

 private:
  static exact_lattice lattice_of(const cell& given) {
    std::vector<exact_vector<3>> repeating;
    for (const point& each : given) {
      if (!std::ranges::all_of(each, [](double part) { return is_finite(part); }))
        fail(std::invalid_argument("pairscope: a vector of the periodic cell is not finite"));
      if (each != point{}) repeating.push_back(exact_lattice::vector_of(each));
    }
    exact_lattice lattice(repeating);
    if (!lattice.is_independent()) {
      fail(std::invalid_argument(
          "pairscope: the vectors of the periodic cell are dependent; a direction that does not "
          "repeat has a vector of zeros"));
    }
    return lattice;
  }

  PAIRSCOPE_INLINE static double size_of(const point& p) {
    return std::abs(p[0]) + std::abs(p[1]) + (D == 3 ? std::abs(p[D - 1]) : 0);
  }

  static point rounded(const exact_vector<3>& exact) {
    return for_axes<D>([&](std::size_t axis) { return quotient(exact[axis], dyadic(1)); });
  }

  template <stored_number S>
  static exact_vector<3> difference(const point_of<S, D>& a, const point_of<S, D>& b) {
    return mixed(exact_lattice::vector_of(b), dyadic(1), exact_lattice::vector_of(a), dyadic(-1));
  }

  [[nodiscard]] PAIRSCOPE_INLINE bool is_near(const point& shares) const {
    bool all = true;
    PAIRSCOPE_UNROLL
    for (std::size_t at = 0; at < D; ++at) all &= at >= rank() || std::abs(shares[at]) < 256;
    return all;
  }

  /// `nearest_shift` for the vectors that repeat, if doubles can tell.
  [[nodiscard]] std::optional<point> quick_shift(const point& way) const {
    const double error = error_at(way);
    const auto best = is_near(shares_of(way)) ? shortest(way, error, 7) : std::nullopt;
    if (!best || !(best->length + 2 * error < best->next_length)) return std::nullopt;
    point multiples{};
    for (std::size_t at = 0; at < rank(); ++at) {
      if (size_of(in_given_[at]) > 0x1p40) return std::nullopt;
      for (std::size_t other = 0; other < D; ++other)
        multiples[other] += best->multiples[at] * in_given_[at][other];
    }
    return multiples;
  }

  exact_lattice given_;
  exact_lattice reduced_;
  cell basis_{};     // 0 where a direction does not repeat
  cell duals_{};     // each share is the product of a point with one of these
  cell in_given_{};  // the basis, as multiples of the user's vectors
  double least_error_ = 0x1p-1000;
  double surely_near_ = infinity;  // a point this small is within 2^52 of the user's cells
};

}  // namespace pairscope::detail
