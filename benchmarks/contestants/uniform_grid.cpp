#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "sweep.hpp"

// One pass over everything, by a uniform grid.

namespace bench {
namespace {

/// Each box is copied to the cells that it meets. A pair belongs to the cell of its lowest corner.
template <std::size_t D>
class uniform_grid {
 public:
  /// A cell is `scale` times as wide as the mean box and its share of the space together.
  uniform_grid(const scene& objects, double scale) : objects_(objects) {
    extent bounds = objects.boxes.front();
    std::array<double, D> sizes{};
    for (const extent& box : objects.boxes) {
      for (std::size_t axis = 0; axis < D; ++axis) {
        bounds.lo[axis] = std::min(bounds.lo[axis], box.lo[axis]);
        bounds.hi[axis] = std::max(bounds.hi[axis], box.hi[axis]);
        sizes[axis] += box.hi[axis] - box.lo[axis];
      }
    }
    const auto count = static_cast<double>(objects.boxes.size());
    for (std::size_t axis = 0; axis < D; ++axis) {
      const double length = bounds.hi[axis] - bounds.lo[axis];
      const double side = scale * (sizes[axis] / count + length / std::pow(count, 1.0 / D)) / 2;
      origin_[axis] = bounds.lo[axis];
      per_unit_[axis] = side > 0 ? 1 / side : 0;  // A flat scene has one layer of cells.
      cells_[axis] = place_of(axis, bounds.hi[axis]) + 1;
    }
  }

  void join(shape_test* shapes, pair_list& out) const {
    std::vector<std::uint32_t> starts(cells_[0] * cells_[1] * cells_[2] + 2);
    for (const extent& box : objects_.boxes)
      for_each_cell(box, [&](std::size_t cell, std::uint32_t /*firsts*/) { ++starts[cell + 2]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<copy> copies(starts.back());
    for (std::uint32_t number = 0; number < objects_.boxes.size(); ++number) {
      const hit<D> own = hit<D>::from({to_box<D>(objects_.boxes[number]), number});
      for_each_cell(objects_.boxes[number], [&](std::size_t cell, std::uint32_t firsts) {
        copies[starts[cell + 1]++] = {own.lo, own.hi, number, firsts};
      });
    }
    const pair_writer write{&objects_, shapes, &everywhere, &out};
    for (std::size_t cell = 0; cell + 2 < starts.size(); ++cell)
      join_cell({copies.data() + starts[cell], copies.data() + starts[cell + 1]}, write);
  }

 private:
  struct copy {
    std::array<double, D> lo;
    std::array<double, D> hi;
    std::uint32_t number;
    std::uint32_t firsts;  // a bit for each axis on which the box starts in this cell
  };

  [[nodiscard]] std::size_t place_of(std::size_t axis, double value) const {
    return static_cast<std::size_t>(
        static_cast<std::int64_t>((value - origin_[axis]) * per_unit_[axis]));
  }

  template <std::invocable<std::size_t, std::uint32_t> Visitor>
  void for_each_cell(const extent& box, const Visitor& visit) const {
    std::array<std::size_t, 3> lo{};
    std::array<std::size_t, 3> hi{};
    for (std::size_t axis = 0; axis < D; ++axis) {
      lo[axis] = place_of(axis, box.lo[axis]);
      hi[axis] = place_of(axis, box.hi[axis]);
    }
    for (std::size_t z = lo[2]; z <= hi[2]; ++z) {
      for (std::size_t y = lo[1]; y <= hi[1]; ++y) {
        for (std::size_t x = lo[0]; x <= hi[0]; ++x) {
          visit((z * cells_[1] + y) * cells_[0] + x,
                (x == lo[0] ? 1U : 0U) | (y == lo[1] ? 2U : 0U) | (z == lo[2] ? 4U : 0U));
        }
      }
    }
  }

  /// A crowded cell is swept.
  void join_cell(std::span<copy> cell, const pair_writer& write) const {
    const bool is_sorted = cell.size() > 48;
    if (is_sorted) std::ranges::sort(cell, {}, [](const copy& each) { return each.lo[0]; });
    const std::size_t split = objects_.second_start;
    for (std::size_t at = 0; at + 1 < cell.size(); ++at) {
      const copy& a = cell[at];
      for (const copy& b : cell.subspan(at + 1)) {
        if (is_sorted && b.lo[0] > a.hi[0]) break;
        bool meet = (a.firsts | b.firsts) == 7;
        for (std::size_t axis = 0; axis < D; ++axis) {
          meet &= a.lo[axis] <= b.hi[axis];
          meet &= b.lo[axis] <= a.hi[axis];
        }
        if (meet && (split == 0 || (a.number < split) != (b.number < split)))
          write(hit<D>{a.lo, a.hi, a.number}, hit<D>{b.lo, b.hi, b.number});
      }
    }
  }

  const scene& objects_;
  std::array<double, D> origin_{};
  std::array<double, D> per_unit_{};
  std::array<std::size_t, 3> cells_{1, 1, 1};
};

}  // namespace

void join_by_grid(std::size_t dimension, const scene& objects, shape_test* shapes, double scale,
                  pair_list& out) {
  if (dimension == 2) {
    uniform_grid<2>(objects, scale).join(shapes, out);
  } else {
    uniform_grid<3>(objects, scale).join(shapes, out);
  }
}

}  // namespace bench
