#include <algorithm>
#include <cmath>
#include <numeric>

#include "../contestants/user_objects.hpp"
#include "engines/shapes.hpp"
#include "pairscope/components.hpp"
#include "scenes/wkt_shapes.hpp"
#include "sections.hpp"

// `components` against a grid with union-find.

namespace bench {
namespace {

using labels = std::vector<std::uint32_t>;

/// It takes the place of the exact test, and skips that for two shapes that are joined already.
class union_find final : public shape_test {
 public:
  union_find(std::size_t count, shape_test* shapes) : parents_(count), shapes_(shapes) {
    std::iota(parents_.begin(), parents_.end(), 0U);
  }

  bool meet_in(std::uint32_t a, std::uint32_t b, const extent& common,
               const extent& window) override {
    if (root_of(a) != root_of(b) && shapes_->meet_in(a, b, common, window)) unite(a, b);
    return false;
  }
  bool meets_box(std::uint32_t shape, const extent& box) override {
    return shapes_->meets_box(shape, box);
  }

  labels with(const pair_list& pairs) && {
    for (const auto [a, b] : pairs) unite(a, b);
    for (std::uint32_t& parent : parents_) parent = parents_[parent];
    return std::move(parents_);
  }

 private:
  std::uint32_t root_of(std::uint32_t id) {
    while (parents_[id] != id) id = parents_[id] = parents_[parents_[id]];
    return id;
  }

  void unite(std::uint32_t a, std::uint32_t b) {
    const auto [low, high] = std::minmax({root_of(a), root_of(b)});
    parents_[high] = low;
  }

  labels parents_;
  shape_test* shapes_;
};

template <std::copyable Source, std::invocable<const Source&> Convert>
std::function<labels()> components_of(const std::vector<Source>& sources, const Convert& convert) {
  return
      [objects = converted(sources, convert)] { return components(pairscope::one_pass(objects)); };
}

std::function<labels()> components_of(engine kind, const scene& objects) {
  switch (kind) {
    case engine::segments:
      return components_of(objects.boxes, to_segment);
    case engine::rectangles:
      return components_of(objects.boxes, to_box<2>);
    case engine::disks:
      return components_of(objects.disks, to_disk);
    case engine::polygons:
      return components_of(objects.polygons, to_ring);
    case engine::capsules:
      return components_of(objects.numbers, to_capsule);
    case engine::lines:
      return components_of(objects.wkt, real_data::lines_of);
    case engine::outlines:
      return components_of(objects.wkt, real_data::polygons_of);
    case engine::balls:
      return components_of(objects.numbers, to_ball);
    case engine::triangles:
      return components_of(objects.numbers, to_triangle);
    default:
      return components_of(objects.boxes, to_box<3>);
  }
}

}  // namespace

void print_clusters(const recipe& source) {
  const scene objects = source.make();
  const shape_peers peers = peers_for(source.kind, objects);
  labels ours;
  labels theirs;
  pair_list pairs;
  const auto by_grid = [&](double scale) {
    union_find sets(objects.boxes.size(), peers.test.get());
    pairs.clear();
    if (scale == 0) {
      peers.one_pass(pairs);
    } else {
      join_by_grid(dimension_of(source.kind), objects, peers.test ? &sets : nullptr, scale, pairs);
    }
    theirs = std::move(sets).with(pairs);
  };
  // The scale 0 stands for the cell list, which is the grid for atoms.
  std::pair best{HUGE_VAL, 0.0};
  for (const double scale : {0.0, 0.5, 1.0, 2.0, 4.0, 8.0}) {
    if (scale > 0 || source.kind == engine::balls)
      best = std::min(best, {seconds_for([&] { by_grid(scale); }), scale});
  }
  const auto clusters = components_of(source.kind, objects);
  const auto [own, other] =
      best_in_turns([&] { ours = clusters(); }, [&] { by_grid(best.second); });
  require_agreement(ours == theirs);
  double count = 0;
  for (std::uint32_t id = 0; id < ours.size(); ++id) count += ours[id] == id ? 1 : 0;
  print_row(source.name, {count, 1e3 * own, other / own});
}

}  // namespace bench
