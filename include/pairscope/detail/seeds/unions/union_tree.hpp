#pragma once

// Computes the regions of the paper's section 3. D is the region that at least two shapes cover,
// and the paper's o* is the part of a shape o that lies in D. D is built from unions, by divide and
// conquer, so the work follows the union complexity and not the number of pairs.

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/seeds/unions/outlines.hpp"
#include "pairscope/detail/support/build_step.hpp"

namespace pairscope::detail {

/// The input of a `union_tree`: `count` shapes, in spatial order. With two sets, the first `split`
/// shapes are one set, and neither set is empty. With one, `split` equals `count`.
struct outline_source {
  [[nodiscard]] virtual region outline(std::size_t shape, outline_pen& pen) const = 0;
  /// Whether a shape stands for several copies that pair with each other.
  [[nodiscard]] virtual bool repeated(std::size_t shape) const = 0;
  std::size_t count = 0;
  std::size_t split = 0;
  grid frame;

 protected:
  ~outline_source() = default;
};

/// The layout of a balanced tree over runs of shapes. Level 0 is the leaves. With two sets, the
/// root is the only node that has shapes of both.
class tree_layout {
 public:
  static constexpr std::size_t fan_out = arc_sweep::most_outputs;

  tree_layout() = default;
  tree_layout(std::size_t count, std::size_t split) {
    do {
      buffer<std::size_t>& starts = starts_.emplace_back();
      if (starts_.size() > 1 && count == 2) split = count;
      for (std::size_t at = 0; at < split; at += fan_out) starts.push_back(at);
      const std::size_t first_set_nodes = starts.size();
      for (std::size_t at = split; at < count; at += fan_out) starts.push_back(at);
      starts.push_back(count);
      count = starts.size() - 1;
      split = first_set_nodes;
    } while (count > 1);
  }

  [[nodiscard]] std::size_t levels() const { return starts_.size(); }
  [[nodiscard]] std::size_t nodes(std::size_t level) const { return starts_[level].size() - 1; }

  /// A node's range in the level below, or a leaf's range of shapes.
  [[nodiscard]] std::pair<std::size_t, std::size_t> children(std::size_t level,
                                                             std::size_t node) const {
    return {starts_[level][node], starts_[level][node + 1]};
  }

  void fields(field_visitor auto& visit) const { visit(starts_); }

 private:
  buffer<buffer<std::size_t>> starts_;
};

/// Its constructor computes the unions and D from the leaves up. `descend` then gives each node the
/// union of o* over its shapes, from the root down.
class union_tree {
 public:
  /// What to hold on to: D alone, or also the union at each node, which `descend` needs.
  enum class keeping { overlap, unions };

  /// Takes a node's level and number, and the union of o* over its shapes, which is not empty.
  using node_visitor = function_ref<void(std::size_t, std::size_t, region&&)>;

  union_tree(const outline_source& shapes, bool swapped, keeping kept, const build_step& step)
      : layout_(shapes.count, shapes.split),
        two_sets_(shapes.split < shapes.count),
        unions_(layout_.levels()) {
    PAIRSCOPE_ASSERT(shapes.count > 0);
    buffer<region> overlaps = unite_leaves(shapes, swapped, step.part(0, 0.4));
    for (std::size_t level = 1; level < layout_.levels() && !tangled(); ++level) {
      overlaps = unite(level, overlaps, step.part(0.4, 1).share(level - 1, layout_.levels() - 1));
      if (kept == keeping::overlap) unions_[level - 1] = buffer<region>();
    }
    unions_.back() = buffer<region>();
    overlap_ = std::move(overlaps.front());
  }

  /// Whether the outlines cross far more often than those of fat shapes can. If so the work was
  /// given up, and no region may be used.
  [[nodiscard]] bool tangled() const { return tangled_; }

  /// The number of edges in all the outlines.
  [[nodiscard]] std::size_t edges() const { return edges_; }

  /// D. With two sets, it is the region that both sets cover.
  [[nodiscard]] region& overlap() { return overlap_; }

  [[nodiscard]] const tree_layout& layout() const { return layout_; }

  /// The arcs that all the regions point to.
  [[nodiscard]] const buffer<arc_store>& arcs() const { return arcs_; }

  /// Hands `overlap()` down the tree: a child's region is its parent's, within the child's union.
  /// It visits from many threads, and can be called once. The tree counts as tangled if the regions
  /// of a level have more than `most_edges`.
  void descend(node_visitor visit, const build_step& step,
               std::size_t most_edges = ~std::size_t{0}) {
    buffer<region> parents(1);
    parents[0] = std::move(overlap_);
    for (std::size_t level = layout_.levels(); level-- > 0 && !tangled();) {
      buffer<region> children(level > 0 ? layout_.nodes(level - 1) : 0);
      std::atomic<std::size_t> edges = 0;
      const auto share_out = [&](std::size_t node) {
        if (parents[node].empty()) return;
        if (level > 0) edges += split_among_children(level, node, parents[node], children);
        if (edges > most_edges) tangled_ = true;
        if (!tangled()) visit(level, node, std::move(parents[node]));
        parents[node] = region();
      };
      for_each_node(level, share_out, step.share(layout_.levels() - 1 - level, layout_.levels()));
      if (level > 0) unions_[level - 1] = buffer<region>();
      parents = std::move(children);
    }
  }

 private:
  static constexpr std::size_t fan_out = tree_layout::fan_out;
  static constexpr std::size_t leaves_per_store = 64;

  static std::size_t crossings_allowed(std::size_t edges) { return 32 * edges + 16384; }

  void for_each_node(std::size_t level, function_ref<void(std::size_t)> task,
                     const build_step& step) {
    crossings_ = 0;
    const std::size_t nodes = layout_.nodes(level);
    step.for_each_run(nodes, nodes / 1024 + 1, [&](std::size_t begin, std::size_t end) {
      for (std::size_t node = begin; node < end && !tangled(); ++node) task(node);
    });
  }

  /// Overlays the inputs, and charges their crossings to an allowance that the whole level shares.
  /// Whether the allowance runs out does not depend on the threads.
  void sweep(std::span<weighted_region> inputs, function_ref<unsigned(std::int64_t)> outputs_at,
             std::span<region> outputs) {
    const std::size_t allowed = crossings_allowed(edges_);
    const std::size_t left = allowed - std::min(allowed, crossings_.load());
    const std::size_t crossings = overlay(inputs, outputs_at, outputs, left);
    if (crossings_.fetch_add(crossings) + crossings > allowed) tangled_ = true;
  }

  /// The outputs for `overlay`: 0 is the union, and 1 is D. With two sets, D is empty below the
  /// root, because overlaps within a set are no pairs.
  [[nodiscard]] auto union_and_overlap(std::size_t level) const {
    const bool pairs_here = !two_sets_ || level + 1 == layout_.levels();
    return [pairs_here](std::int64_t depth) {
      return (depth >= 1 ? 1U : 0U) | (pairs_here && depth >= 2 ? 2U : 0U);
    };
  }

  buffer<region> unite_leaves(const outline_source& shapes, bool swapped, const build_step& step) {
    const std::size_t leaves = layout_.nodes(0);
    buffer<region> overlaps(leaves);
    unions_[0].resize(leaves);
    arcs_.resize(leaves / leaves_per_store + 1);
    step.for_each_run(leaves, leaves_per_store, [&](std::size_t begin, std::size_t end) {
      outline_pen pen(shapes.frame, swapped, arcs_[begin / leaves_per_store]);
      for (std::size_t leaf = begin; leaf < end && !tangled(); ++leaf) {
        const auto [first, past] = layout_.children(0, leaf);
        std::array<region, fan_out> outlines;
        std::array<weighted_region, fan_out> inputs{};
        std::size_t edges = 0;
        for (std::size_t at = 0; first + at < past; ++at) {
          outlines[at] = shapes.outline(first + at, pen);
          inputs[at] = {outlines[at], shapes.repeated(first + at) ? 2 : 1};
          edges += outlines[at].size();
        }
        edges_ += edges;
        std::array<region, 2> made;
        const std::size_t allowed = crossings_allowed(edges);
        if (overlay(inputs, union_and_overlap(0), made, allowed) > allowed) tangled_ = true;
        unions_[0][leaf] = std::move(made[0]);
        overlaps[leaf] = std::move(made[1]);
      }
    });
    return overlaps;
  }

  /// Computes the unions of one level, and returns each node's D. A child's D lies in its union, so
  /// the depth is at least 2 exactly in a child's D and where the unions of two children meet.
  buffer<region> unite(std::size_t level, buffer<region>& lower_overlaps, const build_step& step) {
    buffer<region> overlaps(layout_.nodes(level));
    unions_[level].resize(overlaps.size());
    const auto unite_children = [&](std::size_t node) {
      const auto [first, past] = layout_.children(level, node);
      buffer<weighted_region> inputs;
      for (std::size_t child = first; child < past; ++child) {
        inputs.push_back({unions_[level - 1][child], 1});
        inputs.push_back({lower_overlaps[child], 1});
      }
      std::array<region, 2> made;
      sweep(inputs, union_and_overlap(level), made);
      for (std::size_t child = first; child < past; ++child) lower_overlaps[child] = region();
      unions_[level][node] = std::move(made[0]);
      overlaps[node] = std::move(made[1]);
    };
    for_each_node(level, unite_children, step);
    return overlaps;
  }

  /// Intersects a node's region with the union of each child, in one sweep. Each child's weight is
  /// one bit, and the parent's is the bit above those. Returns the number of the children's edges.
  std::size_t split_among_children(std::size_t level, std::size_t node, const region& parent,
                                   buffer<region>& children) {
    constexpr std::int64_t parent_bit = std::int64_t{1} << fan_out;
    const auto [first, past] = layout_.children(level, node);
    buffer<weighted_region> inputs{{parent, parent_bit}};
    for (std::size_t child = first; child < past; ++child) {
      inputs.push_back({unions_[level - 1][child], std::int64_t{1} << (child - first)});
    }
    const auto within_parent = [](std::int64_t weight) {
      return weight >= parent_bit ? static_cast<unsigned>(weight - parent_bit) : 0U;
    };
    sweep(inputs, within_parent, std::span(children).subspan(first, past - first));
    std::size_t edges = 0;
    for (std::size_t child = first; child < past; ++child) edges += children[child].size();
    return edges;
  }

  tree_layout layout_;
  bool two_sets_;
  buffer<arc_store> arcs_;
  buffer<buffer<region>> unions_;  // by level and node
  region overlap_;
  std::atomic<std::size_t> edges_ = 0;      // in all outlines
  std::atomic<std::size_t> crossings_ = 0;  // on the level in hand
  std::atomic<bool> tangled_ = false;
};

}  // namespace pairscope::detail
