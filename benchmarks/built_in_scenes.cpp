#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <utility>

#include "scene.hpp"
#include "scenes/near_miss_scenes.hpp"
#include "scenes/shape_scenes.hpp"

namespace bench {

void add_disk(scene& to, const std::array<double, 3>& disk) {
  const auto [x, y, radius] = disk;
  const auto down = [](double value) { return std::nextafter(value, -HUGE_VAL); };
  to.disks.push_back(disk);
  to.boxes.push_back(
      {{down(x - radius), down(y - radius), 0}, {-down(-x - radius), -down(-y - radius), 0}});
}

void add_polygon(scene& to, outline polygon) {
  extent bounds{{HUGE_VAL, HUGE_VAL, 0}, {-HUGE_VAL, -HUGE_VAL, 0}};
  for (const auto& vertex : polygon) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      bounds.lo[axis] = std::min(bounds.lo[axis], vertex[axis]);
      bounds.hi[axis] = std::max(bounds.hi[axis], vertex[axis]);
    }
  }
  to.boxes.push_back(bounds);
  to.polygons.push_back(std::move(polygon));
}

namespace {

using point = std::array<double, 3>;

class generator {
 public:
  generator(engine kind, std::size_t count) : kind_(kind), count_(count), random_(count) {}

  /// Objects spread evenly over the unit cube, with about this many pairs for each.
  scene even(double pairs_each) {
    const double size = size_for(pairs_each);
    scene made;
    while (made.boxes.size() < count_) add(made, anywhere(), size);
    return made;
  }

  /// A light scene with half of its objects in piles of 20, 100 and 400, a third in each size.
  scene piles() {
    const double size = size_for(1);
    std::vector<point> centres;
    for (const std::size_t height : {20U, 100U, 400U}) {
      for (std::size_t pile = 0; pile < count_ / 6 / height; ++pile) {
        const point centre = anywhere();
        for (std::size_t layer = 0; layer < height; ++layer) {
          for (double& value : centres.emplace_back(centre)) value += size * between(-0.25, 0.25);
        }
      }
    }
    while (centres.size() < count_) centres.push_back(anywhere());
    std::shuffle(centres.begin(), centres.end(), random_);
    scene made;
    for (const point& centre : centres) add(made, centre, size);
    return made;
  }

 private:
  double between(double least, double most) {
    return least + (most - least) * near_miss::fraction(random_);
  }

  point anywhere() { return {between(0, 1), between(0, 1), between(0, 1)}; }

  [[nodiscard]] double size_for(double pairs_each) const {
    // Two objects of size 1 meet when their centres differ by a vector in a region of this measure.
    constexpr std::array reach{0.5, 4.0, 8.0, 8.0, 3.2, 2.6};
    const double share = 2 * pairs_each / static_cast<double>(count_);
    return std::pow(share / reach[static_cast<std::size_t>(kind_)],
                    1 / static_cast<double>(dimension_of(kind_)));
  }

  void add(scene& to, const point& centre, double size) {
    if (kind_ == engine::disks) {
      add_disk(to, {centre[0], centre[1], size * between(0.35, 0.65)});
    } else if (kind_ == engine::polygons) {
      outline hexagon;
      const double turn = between(0, 1);
      for (int corner = 0; corner < 6; ++corner) {
        const double angle = (turn + corner) * std::numbers::pi / 3;
        const double radius = size * between(0.3, 0.65);
        hexagon.push_back(
            {centre[0] + radius * std::cos(angle), centre[1] + radius * std::sin(angle)});
      }
      add_polygon(to, std::move(hexagon));
    } else {
      const std::size_t flat_axis = kind_ == engine::segments ? random_() % 2 : 3;
      const double spread = kind_ == engine::fat_boxes ? 0.15 : 0.4;
      extent& box = to.boxes.emplace_back();
      for (std::size_t axis = 0; axis < dimension_of(kind_); ++axis) {
        const double half = axis == flat_axis ? 0 : size * between(0.5 - spread, 0.5 + spread);
        box.lo[axis] = centre[axis] - half;
        box.hi[axis] = centre[axis] + half;
      }
    }
  }

  engine kind_;
  std::size_t count_;
  std::mt19937_64 random_;
};

template <std::size_t D>
scene from(const near_miss::scene<D>& source) {
  const auto widened = [](const near_miss::extent<D>& box) {
    extent wide{};
    std::ranges::copy(box.lo, wide.lo.begin());
    std::ranges::copy(box.hi, wide.hi.begin());
    return wide;
  };
  scene made;
  for (const auto& object : source.objects) made.boxes.push_back(widened(object));
  made.near_miss_window = widened(source.window);
  return made;
}

template <std::copyable Shape>
scene from(const shape_scenes::scene<Shape>& source) {
  scene made;
  for (const Shape& shape : source.shapes) {
    if constexpr (std::same_as<Shape, shape_scenes::disk>) {
      add_disk(made, shape);
    } else {
      add_polygon(made, {shape.begin(), shape.end()});
    }
  }
  const auto [left, bottom, right, top] = source.window;
  made.near_miss_window = {{left, bottom, 0}, {right, top, 0}};
  return made;
}

scene near_miss_scene(engine kind, std::size_t count) {
  switch (kind) {
    case engine::boxes:
      return from(near_miss::rods_and_plates(count));
    case engine::fat_boxes:
      return from(near_miss::layer_under_pile(count));
    case engine::disks:
      return from(shape_scenes::near_miss_disks(count));
    case engine::polygons:
      return from(shape_scenes::near_miss_triangles(count));
    default:
      return from(near_miss::bars(count, kind == engine::segments ? 0 : 0.4,
                                  near_miss::overlaps::quadratic, near_miss::sides::both));
  }
}

}  // namespace

std::vector<recipe> built_in_recipes(std::size_t count) {
  std::vector<recipe> all;
  for (std::size_t index = 0; index < built_in_engines; ++index) {
    const auto kind = static_cast<engine>(index);
    const auto even = [=](double pairs) {
      return [=] { return generator(kind, count).even(pairs); };
    };
    all.push_back({kind, family::rare, "rare", even(0.01)});
    all.push_back({kind, family::light, "light", even(1)});
    all.push_back({kind, family::dense, "dense", even(50)});
    all.push_back({kind, family::piles, "piles", [=] { return generator(kind, count).piles(); }});
    all.push_back(
        {kind, family::near_miss, "near-miss", [=] { return near_miss_scene(kind, count); }});
    if (kind != engine::boxes) continue;
    all.push_back({kind, family::near_miss, "near-miss cubes",
                   [=] { return near_miss_scene(engine::fat_boxes, count); }});
  }
  return all;
}

}  // namespace bench
