#pragma once

// The R-tree in which an `editable` index keeps the bounds of its objects and of its stored pairs.
// Its nodes are in `dynamic_node.hpp`, and its heuristics in `node_choices.hpp`.

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include <utility>

#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/build_step.hpp"
#include "pairscope/detail/support/function_ref.hpp"
#include "pairscope/detail/trees/node_choices.hpp"
#include "pairscope/detail/trees/node_pool.hpp"

namespace pairscope::detail {

template <std::size_t D, tree_kind Kind>
class saved_tree;

/// A wide, balanced tree of finite boxes that can change. An insertion that throws changes nothing,
/// and an erasure cannot throw. Every member but the searches needs the standard mode.
template <std::size_t D, tree_kind Kind>
class dynamic_tree {
 public:
  using node = dynamic_node<D, Kind>;
  using entry = typename node::entry;
  using box = aabb<double, D>;

  dynamic_tree() = default;

  /// Packs `entry_at(0)` to `entry_at(count - 1)`, which should be in spatial order. O(n).
  dynamic_tree(std::size_t count, function_ref<entry(std::size_t)> entry_at, const build_step& step)
    requires(Kind != tree_kind::tracked)
  {
    if (count == 0) return;
    pool_.reserve(blocks_for(count, packed_size - 1) + 8);
    buffer<node*> row = packed_row(0, count, entry_at, step);
    while (row.size() > 1) {
      const auto summary_at = [&](std::size_t at) { return row[at]->summary(); };
      row = packed_row(row[0]->level + 1, row.size(), summary_at, step.unmeasured());
    }
    root_ = row[0];
  }

  dynamic_tree(const dynamic_tree& other) : homes_(other.homes_) {
    pool_.reserve(other.pool_.taken());
    if (other.root_ != nullptr) root_ = &copy_of(*other.root_);
  }

  dynamic_tree(dynamic_tree&& other) noexcept { swap(other); }
  dynamic_tree& operator=(const dynamic_tree&) = delete;
  dynamic_tree& operator=(dynamic_tree&& other) noexcept {
    dynamic_tree(std::move(other)).swap(*this);
    return *this;
  }
  ~dynamic_tree() = default;

  /// How many entries a packed node has. It leaves room for a few more.
  static constexpr std::size_t packed_size = node::width / 8 * 7;

  /// Null if the tree is empty.
  [[nodiscard]] const node* root() const { return root_; }

  /// O(log n).
  void insert(const box& bounds, id_pair item, id_pair label = {}) {
    if constexpr (Kind == tree_kind::tracked) {
      if (item.first >= homes_.size()) homes_.resize(std::size_t{item.first} + 1, nullptr);
    }
    pool_.reserve(root_ == nullptr ? 1 : root_->level + 2);
    if (root_ == nullptr) root_ = &new_node(0);
    const entry own{bounds, {item}, label};
    node* leaf = root_;
    while (!leaf->is_leaf()) {
      const std::size_t lane = choices::best_lane(*leaf, own, leaf->in_use());
      leaf->widen(lane, own, 1);
      leaf = &leaf->child(lane);
      leaf->prefetch_boxes();
    }
    add(*leaf, own);
  }

  /// Erases the items that meet a box and are `unwanted`.
  template <std::predicate<id_pair> Unwanted>
  void erase_if(const box& range, const Unwanted& unwanted) noexcept {
    if (root_ != nullptr && erase_under(*root_, range, unwanted)) trim_root();
  }

  /// Erases the item with this first number, if there is one. O(log n), even in a pile.
  void erase(std::uint32_t number) noexcept
    requires(Kind == tree_kind::tracked)
  {
    if (!has(number)) return;
    homes_[number]->remove(lane_in_home(number));
    for (node* at = std::exchange(homes_[number], nullptr); at != root_;) {
      node* const parent = at->parent;
      mend(*parent, parent->lane_of(*at));
      at = parent;
    }
    trim_root();
  }

  /// Calls `visit(item, box)` for the items that meet `range`. Stops and returns false if `visit`
  /// does. Adds the nodes that it opens to `work`. A tracked tree skips the label `unwanted`.
  template <std::predicate<id_pair, const box&> Visitor>
  bool for_each_meeting(const box& range, std::uint64_t& work, const Visitor& visit,
                        id_pair unwanted = {}) const {
    return root_ == nullptr ||
           search_under(*root_, range, unwanted, work, [&](const node& leaf, lane_mask lanes) {
             while (lanes != 0) {
               const std::size_t lane = pop_lane(lanes);
               if (!visit(leaf.links[lane].item, leaf.box_at(lane))) return false;
             }
             return true;
           });
  }

  [[nodiscard]] std::size_t memory_usage() const { return heap_bytes(pool_, homes_); }

 private:
  friend class saved_tree<D, Kind>;

  using choices = node_choices<D, Kind>;

  void swap(dynamic_tree& other) noexcept {
    pool_.swap(other.pool_);
    homes_.swap(other.homes_);
    std::swap(root_, other.root_);
  }

  [[nodiscard]] bool has(std::uint32_t number) const {
    return number < homes_.size() && homes_[number] != nullptr;
  }

  [[nodiscard]] std::size_t lane_in_home(std::uint32_t number) const {
    std::size_t lane = 0;
    while (homes_[number]->links[lane].item.first != number) ++lane;
    return lane;
  }

  node& new_node(std::uint32_t level) noexcept {
    node& made = pool_.take();
    made.reset(level);
    return made;
  }

  void place(node& owner, const entry& own) noexcept {
    PAIRSCOPE_ASSERT(!owner.is_full());
    owner.set(owner.size++, own);
    if (!owner.is_leaf()) {
      own.to.child->parent = &owner;
    } else if constexpr (Kind == tree_kind::tracked) {
      homes_[own.to.item.first] = &owner;
    }
  }

  buffer<node*> packed_row(std::uint32_t level, std::size_t count,
                           function_ref<entry(std::size_t)> entry_at, const build_step& step) {
    buffer<node*> row(blocks_for(count, packed_size));
    for (node*& each : row) each = &pool_.take();
    step.for_each_run(row.size(), 256, [&](std::size_t begin, std::size_t end) {
      for (std::size_t at = begin * packed_size; at < std::min(count, end * packed_size); ++at) {
        if (at % packed_size == 0) row[at / packed_size]->reset(level);
        place(*row[at / packed_size], entry_at(at));
      }
    });
    return row;
  }

  node& copy_of(const node& original) noexcept {
    node& copy = new_node(original.level);
    for (std::size_t lane = 0; lane < original.size; ++lane) {
      entry own = original.get(lane);
      if (!original.is_leaf()) own.to.child = &copy_of(*own.to.child);
      place(copy, own);
    }
    return copy;
  }

  /// Adds an entry to a node, and splits the node if it is full. The lanes of its ancestors must
  /// have been widened for the entry already.
  void add(node& owner, const entry& own) noexcept {
    if (!owner.is_full()) return place(owner, own);
    node& sibling = new_node(owner.level);
    const lane_mask half = choices::best_half(owner);
    for (std::size_t lane = node::width; lane-- > 0;) {
      if ((half >> lane & 1) == 0) continue;
      place(sibling, owner.get(lane));
      owner.remove(lane);
    }
    const auto growth_of = [&](node& part) { return choices::growth_of(part.summary(), own); };
    place(growth_of(owner) < growth_of(sibling) ? owner : sibling, own);
    if (&owner == root_) {
      root_ = &new_node(owner.level + 1);
      place(*root_, owner.summary());
    } else {
      owner.parent->set(owner.parent->lane_of(owner), owner.summary());
    }
    add(*owner.parent, sibling.summary());
  }

  /// Repairs a lane whose child has lost entries. If the child has few left, or they fit into a
  /// neighbouring leaf, its siblings take as many as they can. An emptied child is freed.
  void mend(node& parent, std::size_t lane) noexcept {
    node& own = parent.child(lane);
    lane_mask takers = parent.in_use() & ~(lane_mask{1} << lane);
    if (own.size > 0) parent.set(lane, own.summary());
    if (own.size > node::width / 4) takers = neighbour_with_room(parent, lane, takers);
    if (takers == 0 && own.size > 0) return;
    while (own.size > 0) {
      const entry last = own.get(own.size - 1);
      const std::size_t taker = choices::best_lane(parent, last, takers);
      if (parent.child(taker).is_full()) return parent.set(lane, own.summary());
      place(parent.child(taker), last);
      parent.widen(taker, last, own.is_leaf() ? 1 : std::bit_cast<std::uint64_t>(last.label));
      own.remove(own.size - 1);
    }
    pool_.give_back(own);
    parent.remove(lane);
  }

  /// The lane of a nearby leaf, such as the other half of a split, with which this leaf would fit
  /// into one packed leaf; or no lane. Merging them means that an object that moves through a scene
  /// leaves no half-empty leaves of pairs behind.
  static lane_mask neighbour_with_room(const node& parent, std::size_t lane, lane_mask siblings) {
    if constexpr (node::is_labelled) {
      if (parent.level != 1) return 0;
      lane_mask roomy = 0;
      for (std::size_t other = 0; other < parent.size; ++other) {
        const bool fits = parent.items_under(lane) + parent.items_under(other) <= packed_size;
        roomy |= static_cast<lane_mask>(fits) << other;
      }
      if ((roomy & siblings) == 0) return 0;
      const entry own = parent.get(lane);
      const std::size_t best = choices::best_lane(parent, own, roomy & siblings);
      if (choices::growth_of(parent.get(best), own) <= choices::spread_of(own))
        return lane_mask{1} << best;
    }
    return 0;
  }

  void trim_root() noexcept {
    while (root_ != nullptr && root_->size <= (root_->is_leaf() ? 0U : 1U)) {
      node* const heir = root_->size == 0 ? nullptr : &root_->child(0);
      pool_.give_back(*std::exchange(root_, heir));
    }
  }

  static void prefetch_children(const node& parent, lane_mask lanes) {
    while (lanes != 0) {
      const node& child = parent.child(pop_lane(lanes));
      child.prefetch_boxes();
      prefetch_bytes<sizeof(child.links)>(&child.links);
    }
  }

  /// Returns whether it erased any.
  template <std::predicate<id_pair> Unwanted>
  bool erase_under(node& own, const box& range, const Unwanted& unwanted) noexcept {
    lane_mask changed = 0;
    lane_mask lanes = own.meeting(range);
    if (!own.is_leaf()) prefetch_children(own, lanes);
    while (lanes != 0) {
      const std::size_t lane = pop_lane(lanes);
      if (own.is_leaf() ? unwanted(own.links[lane].item)
                        : erase_under(own.child(lane), range, unwanted))
        changed |= lane_mask{1} << lane;
    }
    // The lanes go from last to first, because a removal moves the last entry.
    for (lanes = changed; lanes != 0;) {
      const auto lane = static_cast<std::size_t>(std::bit_width(lanes)) - 1;
      lanes ^= lane_mask{1} << lane;
      own.is_leaf() ? own.remove(lane) : mend(own, lane);
    }
    return changed != 0;
  }

  template <std::predicate<const node&, lane_mask> Visitor>
  static bool search_under(const node& own, const box& range, id_pair unwanted, std::uint64_t& work,
                           const Visitor& visit) {
    ++work;
    lane_mask lanes = own.meeting(range, unwanted);
    if (own.is_leaf()) return lanes == 0 || visit(own, lanes);
    prefetch_children(own, lanes);
    while (lanes != 0) {
      if (!search_under(own.child(pop_lane(lanes)), range, unwanted, work, visit)) return false;
    }
    return true;
  }

  node_pool<node> pool_;
  buffer<node*> homes_;
  node* root_ = nullptr;
};

}  // namespace pairscope::detail
