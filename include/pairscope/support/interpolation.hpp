#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace pairscope::detail {

template <class T>
concept number = std::is_arithmetic_v<T>;

/// `to - from` for finite `from <= to`, rounded and capped. It never falls as `to` rises.
template <number T>
double distance(T from, T to) {
  if constexpr (std::floating_point<T>) {
    return std::min(static_cast<double>(to) - static_cast<double>(from),
                    std::numeric_limits<double>::max());
  } else if constexpr (sizeof(T) < 8) {
    return static_cast<double>(static_cast<std::int64_t>(to) - static_cast<std::int64_t>(from));
  } else {
    return static_cast<double>(static_cast<std::uint64_t>(to) - static_cast<std::uint64_t>(from));
  }
}

/// Cuts [least, greatest] into equal buckets. Rounding may move a border, but never the order.
template <number T>
class interpolation {
 public:
  interpolation() = default;
  interpolation(T least, T greatest, std::size_t buckets)
      : least_(least), last_(static_cast<double>(buckets - 1)) {
    if (least == greatest) return;
    scale_ = std::min(static_cast<double>(buckets) / distance(least, greatest),
                      std::numeric_limits<double>::max());
  }

  /// Requires a finite `value >= least`.
  std::uint32_t operator()(T value) const {
    return static_cast<std::uint32_t>(std::min(distance(least_, value) * scale_, last_));
  }

  /// For any finite value: those out of range go to the first or the last bucket.
  [[nodiscard]] std::uint32_t of_any(T value) const { return (*this)(std::max(value, least_)); }

 private:
  T least_{};
  double scale_ = 0;
  double last_ = 0;
};

}  // namespace pairscope::detail
