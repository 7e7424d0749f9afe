#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <random>
#include <utility>
#include <vector>

#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "../contestants/sweep.hpp"
#include "scenes/wkt_shapes.hpp"
#include "sections.hpp"

// `for_each_hit` with a small box, against Boost's packed R-tree and the peers' test on shapes.

namespace bench {
namespace {

using tally = std::pair<std::uint64_t, std::uint64_t>;  // how many ids, and their sum

template <std::size_t D>
class tree_prober {
 public:
  tree_prober(engine kind, const scene& objects)
      : objects_(objects), shapes_(peers_for(kind, objects).test) {
    std::vector<entry> all;
    all.reserve(objects.boxes.size());
    for (std::uint32_t id = 0; id < objects.boxes.size(); ++id)
      all.emplace_back(to_box<D>(objects.boxes[id]), id);
    tree_ = {all.begin(), all.end()};
  }

  [[nodiscard]] tally hits(const std::vector<extent>& probes) const {
    tally found;
    for (const extent& probe : probes) {
      const box<D> range = to_box<D>(probe);
      const auto note = [&](const entry& near) {
        if (!shapes_ || bg::covered_by(near.first, range) || shapes_->meets_box(near.second, probe))
          found = {found.first + 1, found.second + near.second};
      };
      tree_.query(bg::index::intersects(range), boost::make_function_output_iterator(note));
    }
    return found;
  }

 private:
  using entry = std::pair<box<D>, std::uint32_t>;

  const scene& objects_;
  std::shared_ptr<shape_test> shapes_;
  bg::index::rtree<entry, bg::index::linear<16>> tree_;
};

template <template <class, class> class Engine, std::size_t D, std::copyable Shape>
void race(const recipe& source, const scene& objects, const std::vector<Shape>& shapes) {
  using engine_type = Engine<Shape, pairscope::policy::packed>;
  const std::vector<extent> probes = small_boxes(objects, D, 20000);
  engine_type index;
  const double build = build_seconds(index, [&] { return engine_type(shapes); });
  const std::size_t bytes = index.memory_usage();
  const double first = seconds_for([&] { index.for_each_hit(to_box<D>(probes[0]), [](auto) {}); });
  const tree_prober<D> peer(source.kind, objects);
  tally ours;
  tally theirs;
  const auto [own, other] = best_in_turns(
      [&] {
        ours = {};
        const auto note = [&](std::uint32_t id) { ours = {ours.first + 1, ours.second + id}; };
        for (const extent& probe : probes) index.for_each_hit(to_box<D>(probe), note);
      },
      [&] { theirs = peer.hits(probes); });
  require_agreement(ours == theirs);
  print_row(source.name, {static_cast<double>(ours.first) / static_cast<double>(probes.size()),
                          other / own, first / build,
                          static_cast<double>(index.memory_usage() - bytes) /
                              static_cast<double>(index.size())});
}

}  // namespace

std::vector<extent> small_boxes(const scene& objects, std::size_t dimension, std::size_t count) {
  std::vector<double> sizes;
  sizes.reserve(objects.boxes.size());
  for (const auto& [lo, hi] : objects.boxes)
    sizes.push_back((hi[0] - lo[0] + hi[1] - lo[1] + hi[2] - lo[2]) /
                    static_cast<double>(dimension));
  const auto median = sizes.begin() + std::ssize(sizes) / 2;
  std::ranges::nth_element(sizes, median);
  std::mt19937_64 random(1);  // NOLINT(bugprone-random-generator-seed): the same in every run
  std::vector<extent> all(count);
  for (extent& each : all) {
    const auto& [lo, hi] = objects.boxes[random() % objects.boxes.size()];
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      each.lo[axis] = std::lerp(lo[axis], hi[axis], near_miss::fraction(random)) -
                      *median * near_miss::fraction(random);
      each.hi[axis] = each.lo[axis] + *median;
    }
  }
  return all;
}

void print_hits(const recipe& source) {
  const scene objects = source.make();
  using pairscope::shape_index;
  switch (source.kind) {
    case engine::segments:
      return race<pairscope::segment_index, 2>(source, objects,
                                               converted(objects.boxes, to_segment));
    case engine::rectangles:
      return race<pairscope::rectangle_index, 2>(source, objects,
                                                 converted(objects.boxes, to_box<2>));
    case engine::boxes:
      return race<pairscope::box_index, 3>(source, objects, converted(objects.boxes, to_box<3>));
    case engine::fat_boxes:
      return race<pairscope::fat_box_index, 3>(source, objects,
                                               converted(objects.boxes, to_box<3>));
    case engine::disks:
      return race<shape_index, 2>(source, objects, converted(objects.disks, to_disk));
    case engine::polygons:
      return race<shape_index, 2>(source, objects, converted(objects.polygons, to_ring));
    case engine::capsules:
      return race<shape_index, 2>(source, objects, converted(objects.numbers, to_capsule));
    case engine::lines:
      return race<shape_index, 2>(source, objects, converted(objects.wkt, real_data::lines_of));
    case engine::outlines:
      return race<shape_index, 2>(source, objects, converted(objects.wkt, real_data::polygons_of));
    case engine::balls:
      return race<shape_index, 3>(source, objects, converted(objects.numbers, to_ball));
    case engine::triangles:
      return race<shape_index, 3>(source, objects, converted(objects.numbers, to_triangle));
  }
}

}  // namespace bench
