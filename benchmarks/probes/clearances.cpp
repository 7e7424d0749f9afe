#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sections.hpp"

// What own clearances cost, against one index that has a single clearance.

namespace bench {
namespace {

/// Each figure is that with own clearances over that without.
struct cost {
  double build;
  double memory;
  double queries;
  double probes;
};

template <std::movable Index>
cost compare(const std::vector<typename Index::geometry_type>& shapes,
             const std::vector<extent>& spots, const pairscope::options& varied,
             const pairscope::options& plain) {
  std::array<Index, 2> built;
  const auto builds = best_in_turns([&] { built[0] = Index(shapes, varied); },
                                    [&] { built[1] = Index(shapes, plain); });
  const double memory =
      static_cast<double>(built[0].memory_usage()) / static_cast<double>(built[1].memory_usage());
  pair_list found;
  const auto query = [&](const Index& index) {
    for (extent window : spots) {
      for (std::size_t axis = 0; axis < 2; ++axis)
        window.hi[axis] += 9 * (window.hi[axis] - window.lo[axis]);
      index.pairs(to_box<2>(window), found);
    }
  };
  std::uint64_t hits = 0;
  const auto probe = [&](const Index& index) {
    for (const extent& spot : spots) index.for_each_hit(to_box<2>(spot), [&](auto) { ++hits; });
  };
  const auto queries = best_in_turns([&] { query(built[0]); }, [&] { query(built[1]); });
  const auto probes = best_in_turns([&] { probe(built[0]); }, [&] { probe(built[1]); });
  return {builds[0] / builds[1], memory, queries[0] / queries[1], probes[0] / probes[1]};
}

/// `least` is the clearance of the lowest class, and the others have up to three times that. The
/// huge clearance is a thousand times `least`, or a tenth of the scene's width if that is less.
template <std::movable Index>
void print_costs(const recipe& source, const scene& objects,
                 const std::vector<typename Index::geometry_type>& shapes, double least) {
  std::vector<double> own(shapes.size());
  for (std::size_t id = 0; id < own.size(); ++id)
    own[id] = least * (1 + static_cast<double>(id / 16 % 5) / 2);
  std::vector<extent> spots = small_boxes(objects, 2, 5000);
  const cost classes = compare<Index>(shapes, spots, {.clearances = own}, {.clearance = 3 * least});

  const auto [left, right] =
      std::ranges::minmax(objects.boxes, {}, [](const extent& each) { return each.lo[0]; });
  own.assign(own.size(), 0);
  own[own.size() / 2] = std::min(1000 * least, (right.lo[0] - left.lo[0]) / 10);
  // The windows that it reaches have more pairs, and are left out.
  std::erase_if(spots, [&, &wide = objects.boxes[own.size() / 2]](const extent& spot) {
    const extent common = common_part(wide, spot);
    return std::max(common.lo[0] - common.hi[0], common.lo[1] - common.hi[1]) <
           own[own.size() / 2] + 10 * (spot.hi[0] - spot.lo[0]);
  });
  const cost huge =
      compare<Index>(shapes, spots, {.clearance = least, .clearances = own}, {.clearance = least});
  print_row(source.name, {classes.build, classes.memory, classes.queries, huge.build, huge.memory,
                          huge.queries, huge.probes});
}

}  // namespace

void print_clearances(const recipe& source) {
  const scene objects = source.make();
  // Both files are in nanometres.
  if (source.kind == engine::capsules) {
    print_costs<pairscope::shape_index<track>>(source, objects,
                                               converted(objects.numbers, to_capsule), 150000);
  } else {
    print_costs<pairscope::rectangle_index<box<2>>>(source, objects,
                                                    converted(objects.boxes, to_box<2>), 140);
  }
}

}  // namespace bench
