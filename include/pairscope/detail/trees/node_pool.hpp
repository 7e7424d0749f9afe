#pragma once

// Allocates the nodes of a `dynamic_tree`. The tree reserves nodes before it changes anything, so
// an allocation that fails leaves it as it was.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>

#include "pairscope/detail/support/buffer.hpp"

namespace pairscope::detail {

template <class Node>
concept pooled_node = std::same_as<decltype(Node::parent), Node*>;

/// Nodes never move. The pool grows by a small share of its size at a time, so growing causes no
/// long pause.
template <pooled_node Node>
class node_pool {
 public:
  node_pool() = default;
  node_pool(const node_pool&) = delete;
  node_pool& operator=(const node_pool&) = delete;
  ~node_pool() = default;

  void swap(node_pool& other) noexcept {
    slabs_.swap(other.slabs_);
    std::swap(free_, other.free_);
    std::swap(unused_, other.unused_);
    std::swap(capacity_, other.capacity_);
    std::swap(taken_, other.taken_);
  }

  /// Makes sure that `take` can be called `count` times.
  void reserve(std::size_t count) {
    if (count <= capacity_ - taken_) return;
    slabs_.push_back(buffer<Node>(std::max(count, capacity_ / 64)));
    for (; unused_ > 0; --unused_) link(*(slabs_[slabs_.size() - 2].end() - unused_));
    unused_ = slabs_.back().size();
    capacity_ += unused_;
  }

  [[nodiscard]] Node& take() noexcept {
    ++taken_;
    if (free_ == nullptr) return *(slabs_.back().end() - unused_--);
    return *std::exchange(free_, free_->parent);
  }

  void give_back(Node& node) noexcept {
    --taken_;
    link(node);
  }

  [[nodiscard]] std::size_t taken() const { return taken_; }

  [[nodiscard]] std::size_t memory_usage() const {
    return capacity_ * sizeof(Node) + slabs_.capacity() * sizeof(buffer<Node>);
  }

 private:
  void link(Node& node) noexcept { node.parent = std::exchange(free_, &node); }

  buffer<buffer<Node>> slabs_;
  Node* free_ = nullptr;
  std::size_t unused_ = 0;  // at the end of the last slab
  std::size_t capacity_ = 0;
  std::size_t taken_ = 0;
};

}  // namespace pairscope::detail
