#include <cstddef>
#include <cstdint>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/placements.hpp"
#include "fixtures/shape_checks.hpp"

// Where a scene lies, how large it is and how the processor rounds change no answer. At the origin,
// other tests hold the answers to the oracle.

namespace shape_placement_test {

using namespace checks;
using placements::placement;
using placements::type;

template <class T>
using point_of = boost::geometry::model::point<T, 2, boost::geometry::cs::cartesian>;

/// A centre and a radius, in units.
using mark = exact::disk;

struct as_disk {
  template <class T>
  static pairscope::disk<point_of<T>> make(const mark& units, const placement& place) {
    return {{static_cast<T>(place(units.center[0])), static_cast<T>(place(units.center[1]))},
            static_cast<T>(units.radius * place.unit)};
  }
};

struct as_triangle {
  template <class T>
  static auto make(const mark& units, const placement& place) {
    const auto corner = [&](int dx, int dy) {
      const exact::number reach = units.radius + place.step;
      return point_of<T>{static_cast<T>(place(units.center[0] + dx * reach)),
                         static_cast<T>(place(units.center[1] + dy * reach))};
    };
    return boost::geometry::model::ring<point_of<T>, false, false>{corner(0, 0), corner(2, 1),
                                                                   corner(1, 2)};
  }
};

template <class Form, class T, class Bound>
void compare(const std::vector<mark>& marks, const std::vector<exact::window>& windows,
             const placement& place, options settings, std::uint32_t seed) {
  const placement home{.step = place.step};
  std::vector<decltype(Form::template make<double>({}, home))> near_origin;
  std::vector<decltype(Form::template make<T>({}, place))> moved;
  for (const mark& each : marks) {
    near_origin.push_back(Form::template make<double>(each, home));
    moved.push_back(Form::template make<T>(each, place));
  }
  const shape_index reference(near_origin, settings);
  settings.clearance = static_cast<double>(settings.clearance * place.unit);
  const auto check = [&](const auto& index) {
    for (const exact::window& units : windows) {
      const auto window = window_as<Bound>(
          {{place(units.lo[0]), place(units.lo[1])}, {place(units.hi[0]), place(units.hi[1])}});
      const pair_list found = modes::under(++seed, [&] { return index.pairs(window); });
      REQUIRE(sorted(found) == sorted(reference.pairs(window_as<double>(units))));
    }
  };
  with_each_index<typename decltype(moved)::value_type>(settings, check, moved);
}

template <class Form>
void check_placed(std::uint32_t seed, bool may_grow) {
  random_shapes::generator random(seed, 0);
  const placement place = placements::random(static_cast<std::size_t>(random.below(1 << 30)));
  CAPTURE(seed, place.origin, place.unit, place.step);
  // Enough different shapes for the map of their overlaps to be built.
  const int steps = 3 + random.below(20);
  std::vector<mark> marks(seed % 3 == 0 ? 12 : 75);
  for (mark& each : marks) {
    each = {{random.step(steps) * place.step, random.step(steps) * place.step},
            random.step(seed % 2 == 0 ? 3 : 30) * place.step};
  }
  std::vector<exact::window> windows(6);
  for (exact::window& window : windows) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      window.lo[axis] = random.step((steps + 4) * place.step);
      window.hi[axis] = window.lo[axis] + random.step(1 + random.below(3) * place.step);
    }
  }
  const options settings{
      .touching = random.below(2) == 0,
      .clearance = may_grow ? random.below(2) * random.below(place.step + 3) : 0.0};
  if (place.coordinates == type::uint64) {
    compare<Form, std::uint64_t, std::uint64_t>(marks, windows, place, settings, seed);
  } else if (place.coordinates == type::int64) {
    compare<Form, std::int64_t, std::int64_t>(marks, windows, place, settings, seed);
  } else if (place.windows == type::int64) {
    compare<Form, double, std::int64_t>(marks, windows, place, settings, seed);
  } else {
    compare<Form, double, double>(marks, windows, place, settings, seed);
  }
}

TEST_CASE("moving or scaling disks and their window changes no answer") {
  for (std::uint32_t seed = 0; seed < 60 / thinning; ++seed) check_placed<as_disk>(seed, true);
}

TEST_CASE("moving or scaling polygons and their window changes no answer") {
  for (std::uint32_t seed = 0; seed < 16 / thinning; ++seed) check_placed<as_triangle>(seed, false);
}

TEST_CASE("a window between two doubles finds the disks around it") {
  constexpr std::int64_t centre = std::int64_t{1} << 54;
  std::vector<pairscope::disk<point_of<std::int64_t>>> disks;
  for (std::int64_t radius = 1; radius <= 70; ++radius) disks.push_back({{centre, centre}, radius});
  const user::box<std::int64_t> window{{centre + 3, centre + 2}, {centre + 3, centre + 2}};
  with_each_index<pairscope::disk<point_of<std::int64_t>>>(
      {}, [&](const auto& index) { CHECK(index.count(window) == 2211); }, disks);
}

}  // namespace shape_placement_test
