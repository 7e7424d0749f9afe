#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "fixtures/compiled_indexes.hpp"
#include "fixtures/user_types.hpp"
#include "probes/history.hpp"

// Probes, watches and clearances on the axis-aligned engines, against the oracle.

namespace box_histories {
namespace {

using namespace probes;
using pairscope::editable;
using pairscope::policy::packed;
using pairscope::policy::worst_case;
using number = long double;

struct placement {
  number origin;
  number unit;
  number outlier = 0;  ///< If not 0, one object lies there.
};

/// Objects on a small grid, where ties and flat boxes are common. The oracle sees them unplaced.
template <class Geometry, class T, std::size_t D, bool AreSegments = false>
struct scene : stock<Geometry, user::box<T, D>> {
  scene(std::uint32_t seed, const placement& place) {
    std::mt19937 random(seed);
    const auto below = [&](unsigned bound) { return static_cast<number>(random() % bound); };
    const auto placed = [&](oracle::box<number> box) {
      for (std::size_t axis = 0; axis < D; ++axis) {
        box.lo[axis] = place.origin + box.lo[axis] * place.unit;
        box.hi[axis] = place.origin + box.hi[axis] * place.unit;
      }
      return box;
    };
    const auto next = [&](unsigned longest) {
      oracle::box<number> box{};
      for (std::size_t axis = 0; axis < D; ++axis) {
        box.lo[axis] = below(D == 2 ? 40 : 20);
        box.hi[axis] = box.lo[axis] + below(longest);
      }
      return box;
    };
    while (drawn.size() < 150) {
      oracle::box<number>& box = drawn.emplace_back(next(AreSegments ? 14 : 7));
      if (const std::size_t axis = random() % 2; AreSegments) box.hi[axis] = box.lo[axis];
      if (place.outlier != 0 && drawn.size() % 20 == 2) box.lo[0] = box.hi[0] = place.outlier;
      this->objects.push_back(user::converted<Geometry>(placed(box).lo, placed(box).hi));
    }
    ranges.push_back({{-99, -99, -99}, {std::max(place.outlier * 2, 99.0L), 99, 99}});
    while (ranges.size() < 5) ranges.push_back(next(ranges.size() == 1 ? 1 : 20));
    for (const oracle::box<number>& range : ranges)
      this->windows.push_back(user::converted<user::box<T, D>>(placed(range).lo, placed(range).hi));

    in = {drawn.size(), ranges.size(), static_cast<double>(place.unit), {}, {}, {}, {}};
    in.meet = [this, place](const question& asked) {
      return oracle::meet(drawn[asked.first], drawn[asked.second], ranges[asked.window],
                          {D, asked.touching, AreSegments, asked.clearance / place.unit / 2},
                          asked.owned);
    };
  }

  std::vector<oracle::box<number>> drawn;
  std::vector<oracle::box<number>> ranges;
  world in;
};

const std::vector<placement> among_doubles{
    {0, 1}, {0x1p52L, 1}, {0, 1, 0x1p50L}, {0, 0x1p-1074L}, {-0x1p1015L, 0x1p1010L}};
constexpr std::uint32_t seeds = thinning > 1 ? 12 : 60;

TEST_CASE("rectangles: every member agrees with brute force through edits and files") {
  using box = user::box<double>;
  std::uint32_t seed = 0;
  for (const placement& place : among_doubles) {
    CAPTURE(place.origin, place.unit, place.outlier);
    scene<box, double, 2> all(seed, place);
    all.in.statics = {builder_of<pairscope::rectangle_index<box>, true>(all),
                      builder_of<pairscope::rectangle_index<box, worst_case>>(all)};
    all.in.editable = builder_of<editable<pairscope::rectangle_index<box>>, true>(all);
    all.in.pass = pass_over(all);
    CHECK(run_histories(all.in, seed, seeds, 70, 60) > 0);
    seed += seeds;
  }
}

TEST_CASE("64-bit rectangles: every member agrees with brute force") {
  using box = user::box<std::int64_t>;
  std::uint32_t seed = 0;
  for (const placement& place : {placement{0, 1}, {0x1p62L, 1}, {-0x1p62L, 0x1p54L}}) {
    CAPTURE(place.origin, place.unit);
    scene<box, std::int64_t, 2> all(seed, place);
    all.in.statics = {builder_of<pairscope::rectangle_index<box>>(all)};
    all.in.editable = builder_of<editable<pairscope::rectangle_index<box, worst_case>>>(all);
    all.in.pass = pass_over(all);
    CHECK(run_histories(all.in, seed, seeds, 70, 40) > 0);
    seed += seeds;
  }
}

TEST_CASE("segments: every member agrees with brute force") {
  using segment = user::segment<double>;
  scene<segment, double, 2, true> all(1, {0, 1});
  all.in.statics = {builder_of<pairscope::segment_index<segment>>(all),
                    builder_of<pairscope::segment_index<segment, worst_case>>(all)};
  all.in.editable = builder_of<editable<pairscope::segment_index<segment>>>(all);
  CHECK(run_histories(all.in, 0, 30, 70, 40) > 0);
}

TEST_CASE("boxes in space: every member agrees with brute force") {
  using box = user::box<double, 3>;
  scene<box, double, 3> all(2, {0, 1});
  all.in.statics = {builder_of<pairscope::box_index<box>>(all),
                    builder_of<pairscope::box_index<box, worst_case>>(all),
                    builder_of<pairscope::fat_box_index<box>>(all),
                    builder_of<pairscope::fat_box_index<box, worst_case>>(all)};
  all.in.editable = builder_of<editable<pairscope::box_index<box>>>(all);
  all.in.pass = pass_over(all);
  CHECK(run_histories(all.in, 0, 30, 60, 40) > 0);
}

}  // namespace
}  // namespace box_histories
