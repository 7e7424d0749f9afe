#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "find_pairs/read/decimal.hpp"

namespace find_pairs {

/// Finds the power of ten in which a set of decimals are all signed, or all unsigned, 64-bit
/// integers. It is trivially copyable, so that machines can pool what they have seen.
class common_unit {
 public:
  void see(decimal value);
  void see(const common_unit& others);

  /// The exponent: 0 if that will do, and else that of the finest digit, if that will.
  [[nodiscard]] std::optional<std::int32_t> exponent() const;

  /// Of the numbers and zero. They hold only if all numbers are `exact`.
  [[nodiscard]] decimal least() const { return least_; }
  [[nodiscard]] decimal greatest() const { return greatest_; }
  /// The exponent of the last digit that is not zero in any number.
  [[nodiscard]] std::int32_t finest() const { return finest_; }

 private:
  [[nodiscard]] bool fits_in(std::int32_t unit) const;

  decimal least_;
  decimal greatest_;
  std::int32_t finest_ = std::numeric_limits<std::int32_t>::max();
  bool all_exact_ = true;
};

}  // namespace find_pairs
