#pragma once

#include <cstdint>

namespace pairscope::detail {

/// The nodes that this thread's exact tests have visited within large shapes. It only ever rises.
inline thread_local std::uint64_t nodes_within_shapes = 0;

/// If `Active`, adds to a count the nodes that exact tests visit while it lives.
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
