#include <algorithm>
#include <array>

#include "contestant.hpp"

namespace bench {
namespace {

/// Plain floating point, which is faster than any exact test and right on these scenes.
class rounded_disk_test final : public shape_test {
 public:
  explicit rounded_disk_test(const scene& objects) : disks_(objects.disks) {}

  bool meet_in(std::uint32_t first, std::uint32_t second, const extent& common,
               const extent& window) override {
    const disk& a = disks_[first];
    const disk& b = disks_[second];
    const point step{b[0] - a[0], b[1] - a[1]};
    const double squared = step[0] * step[0] + step[1] * step[1];
    if (squared > (a[2] + b[2]) * (a[2] + b[2])) return false;
    if (contains(window, common)) return true;

    // If they share a point of the window, they share one nearest to a centre or on the radical
    // line.
    const auto shared = [&](point at) {
      for (std::size_t axis = 0; axis < 2; ++axis) {
        at[axis] = std::clamp(at[axis], window.lo[axis], window.hi[axis]);
      }
      return covers(a, at) && covers(b, at);
    };
    if (shared({a[0], a[1]}) || shared({b[0], b[1]})) return true;
    if (squared == 0) return false;
    const double along = (squared + a[2] * a[2] - b[2] * b[2]) / (2 * squared);
    const point foot{a[0] + along * step[0], a[1] + along * step[1]};
    if (shared(foot)) return true;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      for (const double side : {window.lo[axis], window.hi[axis]}) {
        if (step[1 - axis] == 0) continue;
        point crossing{side, side};
        crossing[1 - axis] = foot[1 - axis] - (side - foot[axis]) * step[axis] / step[1 - axis];
        if (shared(crossing)) return true;
      }
    }
    return false;
  }

  bool meets_box(std::uint32_t shape, const extent& box) override {
    const disk& own = disks_[shape];
    return covers(
        own, {std::clamp(own[0], box.lo[0], box.hi[0]), std::clamp(own[1], box.lo[1], box.hi[1])});
  }

 private:
  using disk = std::array<double, 3>;
  using point = std::array<double, 2>;

  static bool covers(const disk& shape, const point& at) {
    const point offset{at[0] - shape[0], at[1] - shape[1]};
    return offset[0] * offset[0] + offset[1] * offset[1] <= shape[2] * shape[2];
  }

  const std::vector<disk>& disks_;
};

}  // namespace

shape_peers disk_peers(const scene& objects) {
  return {std::make_shared<rounded_disk_test>(objects)};
}

}  // namespace bench
