#pragma once

// Counts the tree nodes that exact tests visit inside large shapes, so that a query can include
// them in its `nodes_visited`. The count is thread-local, so the tests need no extra parameter.

#include <cstdint>

namespace pairscope::detail {

/// How many nodes this thread's exact tests have visited within shapes. It is never reset.
inline thread_local std::uint64_t nodes_within_shapes = 0;

/// How many steps this thread has taken in column joins, for tests of their growth. It is never
/// reset.
inline thread_local std::uint64_t join_steps = 0;

/// If `Active`, adds to `count` the nodes that exact tests visit during the meter's lifetime.
template <bool Active>
class work_meter {
 public:
  explicit work_meter(std::uint64_t& count) : count_(count) {
    if constexpr (Active) before_ = nodes_within_shapes;
  }
  work_meter(const work_meter&) = delete;
  work_meter& operator=(const work_meter&) = delete;
  ~work_meter() {
    if constexpr (Active) count_ += nodes_within_shapes - before_;
  }

 private:
  std::uint64_t& count_;
  std::uint64_t before_ = 0;
};

}  // namespace pairscope::detail
