#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "contestant.hpp"

namespace bench {
namespace {

struct atom {
  std::array<double, 3> centre;
  double radius;
  std::uint32_t id;

  [[nodiscard]] double power(const std::array<double, 3>& p) const {
    const std::array way{p[0] - centre[0], p[1] - centre[1], p[2] - centre[2]};
    return way[0] * way[0] + way[1] * way[1] + way[2] * way[2] - radius * radius;
  }

  [[nodiscard]] bool meets(const atom& other) const {
    return power(other.centre) <= other.radius * (other.radius + 2 * radius);
  }
};

/// In plain floating point: it halves the way between the centres, held within the window.
bool overlap_in(const atom& a, const atom& b, const extent& window) {
  double low = 0;
  double high = 1;
  for (int round = 0; round < 50; ++round) {
    const double weight = (low + high) / 2;
    std::array<double, 3> p{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      p[axis] = std::clamp(a.centre[axis] + weight * (b.centre[axis] - a.centre[axis]),
                           window.lo[axis], window.hi[axis]);
    }
    const double in_a = a.power(p);
    const double in_b = b.power(p);
    if (std::max(in_a, in_b) <= 0) return true;
    if (in_a + weight * (in_b - in_a) > 0) return false;
    (in_a < in_b ? low : high) = weight;
  }
  return true;
}

/// Atoms sorted into cubes as wide as the largest. Each meets its own cell and 13 of its
/// neighbours.
class cell_list final : public shape_test, public contestant {
 public:
  explicit cell_list(const std::vector<atom>& atoms) : by_id_(atoms), sorted_(atoms.size()) {
    std::array<double, 3> high = origin_ = atoms.front().centre;
    for (const atom& each : atoms) {
      side_ = std::max(side_, 2 * each.radius);
      for (std::size_t axis = 0; axis < 3; ++axis) {
        origin_[axis] = std::min(origin_[axis], each.centre[axis]);
        high[axis] = std::max(high[axis], each.centre[axis]);
      }
    }
    // Small balls that lie far apart get wider cells, or the cells would not fit in memory.
    const double most_cells = 4 * std::cbrt(static_cast<double>(atoms.size()));
    for (std::size_t axis = 0; axis < 3; ++axis)
      side_ = std::max(side_, (high[axis] - origin_[axis]) / most_cells);
    for (std::size_t axis = 0; axis < 3; ++axis)
      cells_[axis] = static_cast<std::size_t>((high[axis] - origin_[axis]) / side_) + 3;
    starts_.resize(cells_[0] * cells_[1] * cells_[2] + 2);
    for (const atom& each : atoms) ++starts_[index_of(cell_of(each.centre, 0)) + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const atom& each : atoms) sorted_[starts_[index_of(cell_of(each.centre, 0)) + 1]++] = each;
  }

  bool meet_in(std::uint32_t a, std::uint32_t b, const extent& common,
               const extent& window) override {
    return by_id_[a].meets(by_id_[b]) &&
           (contains(window, common) || overlap_in(by_id_[a], by_id_[b], window));
  }

  bool meets_box(std::uint32_t shape, const extent& box) override {
    std::array<double, 3> nearest = by_id_[shape].centre;
    for (std::size_t axis = 0; axis < 3; ++axis)
      nearest[axis] = std::clamp(nearest[axis], box.lo[axis], box.hi[axis]);
    return by_id_[shape].power(nearest) <= 0;
  }

  void pairs(const extent& window, pair_list& out) override {
    out.clear();
    const cell low = cell_of(window.lo, -side_ / 2);
    const cell high = cell_of(window.hi, side_ / 2);
    for (std::size_t z = low[2]; z <= high[2]; ++z) {
      for (std::size_t y = low[1]; y <= high[1]; ++y) {
        for (std::size_t home = index_of({low[0], y, z}); home <= index_of({high[0], y, z});
             ++home) {
          for (std::uint32_t at = starts_[home]; at < starts_[home + 1]; ++at)
            pair_with_later(at, home, window, out);
        }
      }
    }
  }

 private:
  using cell = std::array<std::size_t, 3>;

  /// The outermost cells stay empty.
  [[nodiscard]] cell cell_of(const std::array<double, 3>& p, double shift) const {
    cell found{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      found[axis] =
          1 + static_cast<std::size_t>(std::clamp((p[axis] + shift - origin_[axis]) / side_, 0.0,
                                                  static_cast<double>(cells_[axis] - 3)));
    }
    return found;
  }

  [[nodiscard]] std::size_t index_of(const cell& at) const {
    return (at[2] * cells_[1] + at[1]) * cells_[0] + at[0];
  }

  void pair_with_later(std::uint32_t at, std::size_t home, const extent& window,
                       pair_list& out) const {
    const atom& own = sorted_[at];
    bool is_inside = true;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (own.centre[axis] + own.radius < window.lo[axis] ||
          own.centre[axis] - own.radius > window.hi[axis])
        return;
      is_inside &= window.lo[axis] <= own.centre[axis] - own.radius &&
                   own.centre[axis] + own.radius <= window.hi[axis];
    }
    const std::size_t plane = cells_[0] * cells_[1];
    for (const std::size_t row :
         {std::size_t{0}, cells_[0], plane - cells_[0], plane, plane + cells_[0]}) {
      for (std::uint32_t next = row == 0 ? at + 1 : starts_[home + row - 1];
           next < starts_[home + row + 2]; ++next) {
        const atom& other = sorted_[next];
        if (own.meets(other) && (is_inside || overlap_in(own, other, window)))
          out.push_back({std::min(own.id, other.id), std::max(own.id, other.id)});
      }
    }
  }

  const std::vector<atom>& by_id_;
  std::vector<atom> sorted_;
  std::vector<std::uint32_t> starts_;
  std::array<double, 3> origin_{};
  cell cells_{};
  double side_ = 0;
};

}  // namespace

shape_peers ball_peers(const scene& objects) {
  const auto atoms = std::make_shared<std::vector<atom>>();
  for (const std::vector<double>& each : objects.numbers) {
    atoms->push_back(
        {{each[0], each[1], each[2]}, each[3], static_cast<std::uint32_t>(atoms->size())});
  }
  const std::shared_ptr<cell_list> index(new cell_list(*atoms),
                                         [atoms](cell_list* made) { delete made; });
  return {index, peer{"cell list", false, index},
          [atoms](pair_list& out) { cell_list(*atoms).pairs(everywhere, out); }};
}

}  // namespace bench
