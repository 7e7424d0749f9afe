#pragma once

// The form in which a file holds a `dynamic_tree` of an editable index. It has no pointers: only
// the size of each node in preorder, and the items of the leaves.

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "pairscope/detail/trees/dynamic_tree.hpp"

namespace pairscope::detail {

template <std::size_t D, tree_kind Kind>
class saved_tree {
 public:
  using tree = dynamic_tree<D, Kind>;

  saved_tree() = default;

  explicit saved_tree(const tree& from) : numbers_(from.homes_.size()) {
    if (from.root_ == nullptr) return;
    root_level_ = from.root_->level;
    items_.reserve(from.pool_.taken() * tree::packed_size);
    list(*from.root_);
  }

  /// Fills an empty tree. Returns false if the saved data do not describe a tree.
  [[nodiscard]] bool plant(tree& into) const {
    if (sizes_.empty()) return true;
    into.homes_.resize(numbers_, nullptr);
    into.pool_.reserve(sizes_.size());
    unread rest{sizes_, items_};
    into.root_ = root_level_ < 32 ? grown(into, root_level_, rest) : nullptr;
    return into.root_ != nullptr;
  }

  void fields(field_visitor auto& visit) const { visit(root_level_, sizes_, items_, numbers_); }

 private:
  using node = typename tree::node;

  struct item {
    aabb<double, D> bounds;
    id_pair numbers;
    id_pair label;

    void fields(field_visitor auto& visit) const { visit(bounds, numbers, label); }
  };

  struct unread {
    std::span<const std::uint8_t> sizes;
    std::span<const item> items;
  };

  void list(const node& own) {
    sizes_.push_back(static_cast<std::uint8_t>(own.size));
    for (std::size_t lane = 0; lane < own.size; ++lane) {
      const typename tree::entry each = own.get(lane);
      own.is_leaf() ? items_.push_back({each.bounds, each.to.item, each.label})
                    : list(*each.to.child);
    }
  }

  /// Builds the next subtree from `rest`. Returns null if `rest` does not describe one.
  static node* grown(tree& into, std::uint32_t level, unread& rest) {
    if (rest.sizes.empty() || rest.sizes[0] == 0 || rest.sizes[0] > node::width) return nullptr;
    const std::size_t size = std::exchange(rest.sizes, rest.sizes.subspan(1))[0];
    node& made = into.new_node(level);
    while (level > 0 && made.size < size) {
      node* const child = grown(into, level - 1, rest);
      if (child == nullptr) return nullptr;
      into.place(made, child->summary());
    }
    if (level > 0) return &made;
    if (size > rest.items.size()) return nullptr;
    for (const item& each : std::exchange(rest.items, rest.items.subspan(size)).first(size)) {
      if (Kind == tree_kind::tracked && each.numbers.first >= into.homes_.size()) return nullptr;
      into.place(made, {each.bounds, {each.numbers}, each.label});
    }
    return &made;
  }

  std::uint32_t root_level_ = 0;
  buffer<std::uint8_t> sizes_;
  buffer<item> items_;
  std::size_t numbers_ = 0;
};

}  // namespace pairscope::detail
