#pragma once

// The rule of `box_seeds` for the pairs in which one box's lowest edge along an axis pierces the
// other's lower face, inside the window. There is one `face_clusters` for each axis and colour.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/searchable_objects.hpp"
#include "pairscope/detail/seeds/spatial/block_budget.hpp"

namespace pairscope::detail {

/// Sorts the lower faces of one colour by their *height* on an axis, and cuts them into clusters.
/// In the two clusters that a window cuts, the faces are seeds. For the whole clusters between
/// those two, the edges that hit them are seeds. An edge that hits a run of clusters is stored once
/// for the whole run.
template <search_policy<3> Policy>
class face_clusters {
 public:
  face_clusters() = default;

  /// Holds the faces of the boxes in `own`, and the edges of those in `others`.
  face_clusters(const searchable_objects<Policy, 3>& objects, member_span own, member_span others,
                std::size_t axis, const block_budget& budget, const build_step& step)
      : axis_(axis) {
    const buffer<std::uint32_t> touched = touched_faces(objects, own, step.part(0, 0.2));
    heights_.reserve(touched.size());
    faces_.reserve(touched.size());
    const auto height_of = [&](std::size_t at) { return objects.boxes[touched[at]].lo[axis]; };
    for (const auto [height, at] : sorted_by(touched.size(), height_of)) {
      heights_.push_back(height);
      faces_.push_back(touched[at]);
    }

    const buffer<edge> edges = edges_of(objects, others);
    hit_runs hits;
    budget.settle(faces_.size(), [&](std::size_t size, std::size_t most_copies) {
      cluster_size_ = size;
      hits = {};
      return find_hits(objects, edges, most_copies, hits, step.part(0.2, 1));
    });
    edges_ = decltype(edges_)(std::move(hits));
  }

  bool seed(const key_box<3>& window, const numbered_objects<3>& objects, seed_sink& seeds) const {
    const std::size_t begin = faces_up_to(window.lo[axis_] - 1);
    const std::size_t end = faces_up_to(window.hi[axis_]);
    const std::size_t first_whole = blocks_for(begin, cluster_size_);
    const std::size_t past_whole = end / cluster_size_;
    const key_box<2> section = projected(window, axis_);
    const auto seed_faces = [&](std::size_t from, std::size_t to) {
      // Faces matter only if some edge in the window's section hits their cluster.
      if (from == to ||
          !edges_.any(over_blocks(section, from / cluster_size_, blocks_for(to, cluster_size_)),
                      seeds))
        return true;
      seeds.scanned(to - from);
      return std::ranges::all_of(member_span(faces_).subspan(from, to - from), [&](auto face) {
        return !meets(objects.boxes[face], window) || seeds.add(face);
      });
    };
    if (first_whole >= past_whole) return seed_faces(begin, end);
    return edges_.seed(over_blocks(section, first_whole, past_whole), seeds) &&
           seed_faces(begin, first_whole * cluster_size_) &&
           seed_faces(past_whole * cluster_size_, end);
  }

  [[nodiscard]] std::size_t block_size() const { return cluster_size_; }
  void fields(field_visitor auto& visit) const {
    visit(heights_, faces_, edges_, axis_, cluster_size_);
  }

 private:
  /// Each item is an edge's *foot*, the point that the edge is when seen along the axis. Its third
  /// axis is a run of clusters that the edge hits.
  using hit_runs = owned_items<key_box<3>>;
  static constexpr std::uint32_t no_run = ~std::uint32_t{0};

  struct edge {
    key_point<2> foot;
    std::uint32_t owner;
    std::uint32_t begin, end;          // the faces above its low end, up to its high end
    std::uint32_t run_start = no_run;  // the first cluster of its current run of hits
    bool hits = false;                 // whether it hits the current cluster
  };

  static void close_run(edge& open, std::uint32_t end, hit_runs& hits) {
    if (open.run_start == no_run) return;
    hits.add(over_blocks(point_box(open.foot), std::exchange(open.run_start, no_run), end),
             open.owner);
  }

  /// The boxes whose lower face meets a partner. No edge can pierce the others.
  [[nodiscard]] buffer<std::uint32_t> touched_faces(const searchable_objects<Policy, 3>& objects,
                                                    member_span boxes,
                                                    const build_step& step) const {
    constexpr std::uint32_t untouched = ~std::uint32_t{0};
    buffer<std::uint32_t> numbers(boxes.size());
    step.for_each_item(numbers.size(), [&](std::size_t at) {
      const std::uint32_t number = boxes[at];
      const bool touched = objects.has_partner_in(number, lower_side(objects.boxes[number], axis_));
      numbers[at] = touched ? number : untouched;
    });
    numbers.erase_if([](std::uint32_t number) { return number == untouched; });
    return numbers;
  }

  [[nodiscard]] std::uint32_t faces_up_to(key height) const {
    return static_cast<std::uint32_t>(count_before(heights_, [&](key h) { return h <= height; }));
  }

  /// The edges that reach the height of some face, sorted by the first such face.
  [[nodiscard]] buffer<edge> edges_of(const numbered_objects<3>& objects, member_span boxes) const {
    buffer<edge> edges;
    const auto height_of = [&](std::size_t at) { return objects.boxes[boxes[at]].lo[axis_]; };
    std::uint32_t begin = 0;
    for (const auto [height, at] : sorted_by(boxes.size(), height_of)) {
      const key_box<3>& box = objects.boxes[boxes[at]];
      while (begin < heights_.size() && heights_[begin] <= height) ++begin;
      const std::uint32_t end = faces_up_to(box.hi[axis_]);
      if (begin != end) edges.push_back({projected(box, axis_).lo, boxes[at], begin, end});
    }
    return edges;
  }

  /// Sweeps the clusters, stabbing each with the edges that reach it: O(n^2 / m polylog n) for
  /// clusters of m. Gives up once there are more runs than `most_copies`.
  bool find_hits(const searchable_objects<Policy, 3>& objects, std::span<const edge> edges,
                 std::size_t most_copies, hit_runs& hits, const build_step& step) const {
    const std::size_t clusters = blocks_for(faces_.size(), cluster_size_);
    buffer<edge> active;
    auto waiting = edges.begin();
    for (std::uint32_t cluster = 0; cluster < clusters; ++cluster) {
      const std::size_t begin = cluster * cluster_size_;
      const std::size_t end = std::min(begin + cluster_size_, faces_.size());
      while (waiting != edges.end() && waiting->begin < end) active.push_back(*waiting++);
      if (active.empty()) continue;
      stab_cluster(objects, begin, end, active, step.share(cluster, clusters));

      bool some_end = false;
      for (edge& each : active) {
        if (each.hits == (each.run_start != no_run) && each.end > end) continue;
        if (!each.hits) close_run(each, cluster, hits);
        if (each.hits && each.run_start == no_run) each.run_start = cluster;
        if (each.end <= end) close_run(each, cluster + 1, hits);
        some_end |= each.end <= end;
      }
      if (some_end) active.erase_if([&](const edge& each) { return each.end <= end; });
      if (hits.size() > most_copies) return false;
    }
    return true;
  }

  void stab_cluster(const searchable_objects<Policy, 3>& objects, std::size_t begin,
                    std::size_t end, std::span<edge> edges, const build_step& step) const {
    buffer<key_box<2>> outlines;
    key_box<2> bounds = projected(objects.boxes[faces_[begin]], axis_);
    std::size_t widest = 0;
    const auto area_of = [](const key_box<2>& box) {
      return std::int64_t{box.hi[0] - box.lo[0]} * (box.hi[1] - box.lo[1]);
    };
    for (std::size_t face = begin; face < end; ++face) {
      outlines.push_back(projected(objects.boxes[faces_[face]], axis_));
      bounds = hull(bounds, outlines.back());
      if (area_of(outlines.back()) > area_of(outlines[widest])) widest = face - begin;
    }
    const typename Policy::template enclosure_search<2> faces{
        std::span<const key_box<2>>(outlines)};
    const auto search = [&](edge& each) {
      // In a stack of boxes, an edge is in line with many faces that it does not reach. After a few
      // of those, any box that the edge meets at the cluster's heights counts as a hit. Such a seed
      // still has a pair.
      constexpr std::size_t most_misses = 8;
      std::size_t misses = 0;
      const auto is_missed = [&](std::uint32_t face) {
        return (begin + face < each.begin || begin + face >= each.end) && ++misses < most_misses;
      };
      each.hits = faces.stab(each.foot, is_missed).stopped;
      if (misses < most_misses) return;
      key_box<3> part = point_box(objects.boxes[each.owner].lo);
      part.lo[axis_] = heights_[std::max<std::size_t>(begin, each.begin)];
      part.hi[axis_] = heights_[std::min<std::size_t>(end, each.end) - 1];
      each.hits = objects.has_partner_in(each.owner, part);
    };
    // Most edges miss all the faces' bounds, or in a pile hit the widest face.
    step.unmeasured().for_each_run(edges.size(), 1024, [&](std::size_t first, std::size_t past) {
      for (edge& each : edges.subspan(first, past - first)) {
        each.hits = meets(outlines[widest], point_box(each.foot)) && each.begin <= begin + widest &&
                    begin + widest < each.end;
        if (!each.hits && meets(bounds, point_box(each.foot))) search(each);
      }
    });
    step.report(1);
  }

  std::size_t axis_ = 0;
  std::size_t cluster_size_ = 1;
  buffer<key> heights_;
  buffer<std::uint32_t> faces_;
  owned_search<typename Policy::template intersection_search<3>> edges_;
};

}  // namespace pairscope::detail
