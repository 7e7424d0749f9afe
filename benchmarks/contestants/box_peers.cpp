#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include <CGAL/box_intersection_d.h>
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "sweep.hpp"

// Every peer is bulk-loaded, reuses its buffers from query to query, and writes pairs in place.

namespace bench {
namespace {

template <std::size_t D, std::copyable Label>
using rtree = bg::index::rtree<std::pair<box<D>, Label>, bg::index::linear<16>>;

/// Below this many boxes CGAL scans. Its default of 10 is several times slower on these scenes.
constexpr std::ptrdiff_t cgal_cutoff = 256;

template <std::size_t D>
void cgal_join(hit_sets<D>& hits, const pair_writer& write) {
  if (write.objects->second_start == 0) {
    CGAL::box_self_intersection_d(hits[0].begin(), hits[0].end(), write, cgal_cutoff);
  } else {
    CGAL::box_intersection_d(hits[0].begin(), hits[0].end(), hits[1].begin(), hits[1].end(), write,
                             cgal_cutoff);
  }
}

template <std::size_t D>
using tree_pair = std::array<rtree<D, std::uint32_t>, 2>;

template <std::size_t D, void (*Join)(hit_sets<D>&, const pair_writer&)>
class tree_then_join final : public contestant {
 public:
  tree_then_join(std::shared_ptr<tree_pair<D>> trees, const scene& objects, shape_test* shapes)
      : trees_(std::move(trees)), objects_(objects), shapes_(shapes) {}

  void pairs(const extent& window, pair_list& out) override {
    out.clear();
    for (std::size_t set = 0; set < (objects_.second_start == 0 ? 1U : 2U); ++set) {
      hits_[set].clear();
      const auto keep = [&](const auto& entry) { hits_[set].push_back(hit<D>::from(entry)); };
      (*trees_)[set].query(bg::index::intersects(to_box<D>(window)),
                           boost::make_function_output_iterator(keep));
    }
    if (hits_[0].size() + hits_[1].size() > 1) Join(hits_, {&objects_, shapes_, &window, &out});
  }

 private:
  std::shared_ptr<tree_pair<D>> trees_;
  const scene& objects_;
  shape_test* shapes_;
  hit_sets<D> hits_;
};

template <std::size_t D>
class pair_tree final : public contestant {
 public:
  pair_tree(const scene& objects, shape_test* shapes, const pair_list& all) : shapes_(shapes) {
    std::vector<std::pair<box<D>, pairscope::id_pair>> entries;
    entries.reserve(all.size());
    for (const pairscope::id_pair pair : all) {
      const extent& second = objects.boxes[objects.second_start + pair.second];
      entries.emplace_back(to_box<D>(common_part(objects.boxes[pair.first], second)), pair);
    }
    tree_ = {entries.begin(), entries.end()};
  }

  void pairs(const extent& window, pair_list& out) override {
    out.clear();
    const auto in_window = bg::index::intersects(to_box<D>(window));
    const auto keep = [&](const auto& entry) { out.push_back(entry.second); };
    const auto test_on_rim = [&](const auto& entry) {
      const auto& [bounds, pair] = entry;
      const hit<D> sides = hit<D>::from({bounds, 0});
      extent common{};
      std::ranges::copy(sides.lo, common.lo.begin());
      std::ranges::copy(sides.hi, common.hi.begin());
      if (contains(window, common) || shapes_->meet_in(pair.first, pair.second, common, window)) {
        out.push_back(pair);
      }
    };
    if (shapes_ == nullptr) {
      tree_.query(in_window, boost::make_function_output_iterator(keep));
    } else {
      tree_.query(in_window, boost::make_function_output_iterator(test_on_rim));
    }
  }

 private:
  shape_test* shapes_;
  rtree<D, pairscope::id_pair> tree_;
};

template <std::size_t D>
class peers_in final : public box_peers {
 public:
  peers_in(const scene& objects, std::shared_ptr<shape_test> shapes)
      : objects_(objects), shapes_(std::move(shapes)) {
    for (std::uint32_t number = 0; number < objects.boxes.size(); ++number) {
      const bool in_second = objects.second_start != 0 && number >= objects.second_start;
      entries_[in_second ? 1 : 0].emplace_back(to_box<D>(objects.boxes[number]), number);
    }
  }

  [[nodiscard]] std::shared_ptr<void> build_tree() const override { return trees(); }

  [[nodiscard]] std::vector<peer> joining() const override {
    const auto shared = trees();
    return {{"R-tree + CGAL", false,
             std::make_shared<tree_then_join<D, cgal_join<D>>>(shared, objects_, shapes_.get())},
            {"R-tree + sweep", false,
             std::make_shared<tree_then_join<D, sweep_join<D>>>(shared, objects_, shapes_.get())}};
  }

  [[nodiscard]] peer tree_of_pairs(const pair_list& all) const override {
    return {"R-tree of pairs", true, std::make_shared<pair_tree<D>>(objects_, shapes_.get(), all)};
  }

  void join_once(pair_list& out) const override {
    hit_sets<D> all;
    for (std::size_t set = 0; set < 2; ++set) {
      all[set].reserve(entries_[set].size());
      for (const auto& entry : entries_[set]) all[set].push_back(hit<D>::from(entry));
    }
    cgal_join<D>(all, {&objects_, shapes_.get(), &everywhere, &out});
  }

 private:
  [[nodiscard]] std::shared_ptr<tree_pair<D>> trees() const {
    auto built = std::make_shared<tree_pair<D>>();
    for (std::size_t set = 0; set < 2; ++set) {
      (*built)[set] = {entries_[set].begin(), entries_[set].end()};
    }
    return built;
  }

  const scene& objects_;
  std::shared_ptr<shape_test> shapes_;
  std::array<std::vector<std::pair<box<D>, std::uint32_t>>, 2> entries_;
};

}  // namespace

std::unique_ptr<box_peers> make_box_peers(std::size_t dimension, const scene& objects,
                                          const std::shared_ptr<shape_test>& shapes) {
  if (dimension == 2) return std::make_unique<peers_in<2>>(objects, shapes);
  return std::make_unique<peers_in<3>>(objects, shapes);
}

}  // namespace bench
