#pragma once

// The whole multiples of up to three vectors, in exact arithmetic. It is the last stage of every
// question about a periodic cell. The plane is taken as the space where z is 0.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "pairscope/detail/exact/link.hpp"

namespace pairscope::detail {

class exact_lattice {
 public:
  using vector = exact_vector<3>;

  template <stored_number S, std::size_t D>
  static vector vector_of(const point_of<S, D>& point) {
    return for_axes<3>([&](std::size_t axis) { return to_exact{}(axis < D ? point[axis] : 0.0); });
  }

  /// None of the vectors may be 0.
  PAIRSCOPE_COLD explicit exact_lattice(const std::vector<vector>& vectors)
      : rank_(vectors.size()), basis_(vectors) {
    // Vectors of about unit length, at right angles to the others, complete the basis.
    if (rank_ == 0) basis_ = {unit(0), unit(1)};
    if (rank_ == 1) basis_.push_back(scaled_down(cross(basis_[0], unit(flattest(basis_[0])))));
    if (rank_ < 3) basis_.push_back(scaled_down(cross(basis_[0], basis_[1])));
    for (std::size_t at = 0; at < 3; ++at)
      normals_.push_back(cross(basis_[(at + 1) % 3], basis_[(at + 2) % 3]));
    volume_ = dot(basis_[0], normals_[0]);
  }

  /// The other members require this.
  [[nodiscard]] bool is_independent() const { return volume_.sign() != 0; }

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] const vector& basis(std::size_t at) const { return basis_[at]; }

  /// How many of one vector of the basis a point is made of, less `whole`. It is rounded.
  [[nodiscard]] double share(const vector& point, std::size_t at, double whole = 0) const {
    return quotient(dot(point, normals_[at]) - dyadic(whole) * volume_, volume_);
  }

  /// The same lattice with the shortest basis, which is Minkowski's. This is Semaev's method: the
  /// longest vector is shortened by the others, until it stays the longest.
  [[nodiscard]] PAIRSCOPE_COLD exact_lattice reduced() const {
    std::vector<vector> vectors = basis_;
    vectors.resize(rank_, unit(0));
    for (std::size_t at = 1; at < rank_; ++at) {
      const exact_lattice shorter({vectors.data(), vectors.data() + at});
      vectors[at] = shorter.shortest_image(vectors[at]);
      if (!is_shorter(vectors[at], vectors[at - 1])) continue;
      std::swap(vectors[at], vectors[at - 1]);
      at = 0;
    }
    return exact_lattice(vectors);
  }

  /// The point, moved by whole multiples until each of its shares is below 0.75.
  [[nodiscard]] PAIRSCOPE_COLD vector wrapped(vector point) const {
    for (std::size_t at = 0; at < rank_; ++at) {
      // Each turn takes some fifty bits off the share.
      while (std::abs(share(point, at)) >= 0.75) {
        const auto [bits, exponent] = leading_bits(dot(point, normals_[at]), volume_);
        const dyadic whole = exponent >= 0 ? dyadic(bits).times_two_to(exponent)
                                           : dyadic(std::round(std::ldexp(bits, exponent)));
        point = mixed(point, dyadic(1), basis_[at], dyadic(0) - whole);
      }
    }
    return point;
  }

  /// The point, moved as near to the origin as it can be. Requires a `reduced` lattice. The faces
  /// of its Voronoi cell then come from sums that take each vector at most once, so a point that
  /// none of those shortens is the shortest.
  [[nodiscard]] PAIRSCOPE_COLD vector shortest_image(const vector& given) const {
    constexpr std::array<std::size_t, 4> sums{1, 3, 9, 27};
    vector point = wrapped(given);
    for (std::size_t sum = 1; sum < sums[rank_]; ++sum) {
      vector moved = point;
      for (std::size_t at = 0; at < rank_; ++at) {
        if (const std::size_t digit = sum / sums[at] % 3; digit != 0)
          moved = mixed(moved, dyadic(1), basis_[at], dyadic(digit == 1 ? 1 : -1));
      }
      if (!is_shorter(moved, point)) continue;
      point = moved;
      sum = 0;
    }
    return point;
  }

 private:
  static vector unit(std::size_t one) {
    return for_axes<3>([&](std::size_t axis) { return dyadic(axis == one ? 1 : 0); });
  }

  static bool is_shorter(const vector& a, const vector& b) {
    return (squared(a) - squared(b)).sign() < 0;
  }

  /// An axis that the vector does not lie along, and z if the vector is in the plane.
  static std::size_t flattest(const vector& way) {
    return way[0].sign() != 0 || way[1].sign() != 0 ? 2 : 0;
  }

  static vector scaled_down(const vector& way) {
    const dyadic square = squared(way);
    if (square.sign() == 0) return way;
    const int power = -31 - leading_bits(square, dyadic(1)).second / 2;
    return for_axes<3>([&](std::size_t axis) { return way[axis].times_two_to(power); });
  }

  std::size_t rank_;
  std::vector<vector> basis_;    // three, of which the first `rank_` repeat
  std::vector<vector> normals_;  // each at right angles to the other two of the basis
  dyadic volume_{0};
};

}  // namespace pairscope::detail
