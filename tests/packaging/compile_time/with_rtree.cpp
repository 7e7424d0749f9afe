#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>

namespace bg = boost::geometry;
namespace bgi = bg::index;
using box = bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;
using entry = std::pair<box, std::size_t>;

int main() try {
  const std::vector<entry> boxes = {
      {{{0, 0}, {2, 2}}, 0}, {{{1, 1}, {3, 3}}, 1}, {{{7, 7}, {8, 8}}, 2}};
  const box window({0, 0}, {5, 5});
  const bgi::rtree<entry, bgi::rstar<16>> tree(boxes);

  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  std::vector<entry> hits;
  tree.query(bgi::intersects(window), std::back_inserter(hits));
  for (const auto& [bounds, id] : hits) {
    std::vector<entry> partners;
    tree.query(bgi::intersects(window) && bgi::intersects(bounds), std::back_inserter(partners));
    for (const entry& partner : partners) {
      if (id < partner.second) pairs.emplace_back(id, partner.second);
    }
  }
  return pairs.size() == 1 ? 0 : 1;
} catch (...) {
  return 1;
}
