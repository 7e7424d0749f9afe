#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <nanoflann.hpp>

#include "contestant.hpp"

namespace bench {
namespace {

/// The members are the ones that nanoflann asks of a set of points.
struct ball_list {
  [[nodiscard]] std::size_t kdtree_get_point_count() const { return balls.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t number, std::size_t axis) const {
    return balls[number][axis];
  }
  template <std::destructible Box>
  static bool kdtree_get_bbox(Box& /*bounds*/) {
    return false;
  }

  std::vector<std::array<double, 4>> balls;
};

/// Receives the centres near one ball, and keeps the later balls that meet it.
struct meeting_balls {
  // NOLINTBEGIN(readability-identifier-naming): nanoflann chooses these names.
  using DistanceType = double;

  bool addPoint(double span, std::uint32_t other) {
    const double reach = all.balls[own][3] + all.balls[other][3];
    if (other > own && span <= reach * reach) out.push_back({own, other});
    return true;
  }
  [[nodiscard]] double worstDist() const { return most_span; }
  // NOLINTEND(readability-identifier-naming)
  static bool full() { return true; }
  static void sort() {}

  const ball_list& all;
  std::uint32_t own;
  double most_span;
  pair_list& out;
};

}  // namespace

void join_by_nanoflann(const scene& objects, pair_list& out) {
  ball_list all;
  all.balls.reserve(objects.numbers.size());
  double largest = 0;
  for (const std::vector<double>& ball : objects.numbers) {
    all.balls.push_back({ball[0], ball[1], ball[2], ball[3]});
    largest = std::max(largest, ball[3]);
  }
  const nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, ball_list>,
                                            ball_list, 3>
      tree(3, all, {16});
  for (std::uint32_t own = 0; own < all.balls.size(); ++own) {
    const double reach = all.balls[own][3] + largest;
    meeting_balls found{all, own, reach * reach * 1.000001, out};
    tree.findNeighbors(found, all.balls[own].data(), {});
  }
}

}  // namespace bench
