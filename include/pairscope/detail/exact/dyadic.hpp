#pragma once

// The number type of the exact stage of every staged predicate, built on Boost.Multiprecision's
// integers.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

// Before 1.81, Boost derives from `std::unary_function` even where libc++ has removed it.
#include <boost/config.hpp>
#if defined(_LIBCPP_VERSION) && !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif
#include <boost/multiprecision/cpp_int.hpp>

#include "pairscope/detail/support/compiler.hpp"
#include "pairscope/detail/support/number_bits.hpp"

namespace pairscope::detail {

/// An integer of any length times a power of two. It holds sums and products of doubles with no
/// rounding. Its arithmetic stays out of line, since that seldom runs and is slow to compile.
class dyadic {
 public:
  using integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                boost::multiprecision::et_off>;

  PAIRSCOPE_COLD explicit dyadic(double number) {
    PAIRSCOPE_ASSERT(is_finite(number));
    if (number == 0) return;
    const auto whole = static_cast<std::int64_t>(std::frexp(number, &exponent_) * 0x1p53);
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(whole));
    mantissa_ = whole >> zeros;
    exponent_ += zeros - 53;
  }

  [[nodiscard]] int sign() const { return mantissa_.sign(); }
  [[nodiscard]] const integer& mantissa() const { return mantissa_; }
  [[nodiscard]] int exponent() const { return exponent_; }

  [[nodiscard]] dyadic times_two_to(int power) const {
    dyadic scaled = *this;
    scaled.exponent_ += power;
    return scaled;
  }

  PAIRSCOPE_COLD friend dyadic operator*(const dyadic& a, const dyadic& b) {
    dyadic product(0);
    boost::multiprecision::multiply(product.mantissa_, a.mantissa_, b.mantissa_);
    product.exponent_ = a.exponent_ + b.exponent_;
    return product;
  }

  friend dyadic operator+(const dyadic& a, const dyadic& b) { return a.plus(b, false); }
  friend dyadic operator-(const dyadic& a, const dyadic& b) { return a.plus(b, true); }

  PAIRSCOPE_COLD dyadic(const dyadic&) = default;
  PAIRSCOPE_COLD dyadic& operator=(const dyadic&) = default;
  PAIRSCOPE_COLD ~dyadic() = default;

 private:
  [[nodiscard]] PAIRSCOPE_COLD dyadic plus(const dyadic& other, bool negated) const {
    dyadic sum = *this;
    if (other.sign() == 0) return sum;
    integer term = other.mantissa_;
    if (negated) term.backend().negate();
    sum.exponent_ = sign() == 0 ? other.exponent_ : std::min(exponent_, other.exponent_);
    if (sign() != 0) sum.mantissa_ <<= static_cast<unsigned>(exponent_ - sum.exponent_);
    term <<= static_cast<unsigned>(other.exponent_ - sum.exponent_);
    sum.mantissa_ += term;
    return sum;
  }

  integer mantissa_;
  int exponent_ = 0;
};

}  // namespace pairscope::detail
