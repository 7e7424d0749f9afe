#pragma once

// The clearances of a list of objects: the *common* one of the options, and each object's own. A
// pair is judged at the greatest of the three.

#include <algorithm>
#include <cstddef>
#include <span>

#include "pairscope/detail/support/buffer.hpp"
#include "pairscope/detail/support/validate.hpp"
#include "pairscope/results.hpp"

namespace pairscope::detail {

/// Clearances by slot. Those who give none hold no array. Its arithmetic needs the standard mode.
class clearance_list {
 public:
  clearance_list() = default;
  explicit clearance_list(double common) : common_(common), least_(common) {}

  /// Sets an object's own clearance, which must be valid. It works in any mode.
  void set(std::size_t slot, double own) {
    if (slot >= own_.size() && ordinal(own) == 0) return;
    if (slot >= own_.size()) own_.resize(slot + 1, 0);
    own_[slot] = own;
    vary_ |= ordinal(own) > ordinal(common_);
  }

  /// Tightens the `covering` clearances, for `count` objects to which none will be added.
  void settle(std::size_t count) {
    own_.shrink_to_fit();
    if (vary_ && own_.size() == count) least_ = std::max(common_, std::ranges::min(own_));
  }

  /// An empty list whose objects will be bounded as those of this one are.
  [[nodiscard]] clearance_list emptied() const {
    clearance_list other(common_);
    other.least_ = least_;
    other.vary_ = vary_;
    return other;
  }

  /// Whether some pairs may have more than the common clearance.
  [[nodiscard]] bool vary() const { return vary_; }
  [[nodiscard]] double common() const { return common_; }
  /// No pair has less than this.
  [[nodiscard]] double least() const { return least_; }

  /// The own clearances. They are left out after the last that is not 0.
  [[nodiscard]] const buffer<double>& all() const { return own_; }
  [[nodiscard]] double own(std::size_t slot) const { return slot < own_.size() ? own_[slot] : 0; }

  /// The least clearance of any pair that the object is in.
  [[nodiscard]] double of(std::size_t slot) const {
    return vary_ ? std::max(common_, own(slot)) : common_;
  }

  [[nodiscard]] double between(id_pair slots) const {
    return vary_ ? std::max(of(slots.first), of(slots.second)) : common_;
  }

  /// The clearance at which to take the bounds of an object whose own clearance is `own`, so that
  /// they meet the bounds of all its partners. It may be infinite. Every partner is grown by at
  /// least half of `least`, and this object makes up the rest.
  [[nodiscard]] double covering(double own) const {
    return own > least_ ? (own + (own - least_)) * (1 + 0x1p-50) : least_;
  }

  void fields(field_visitor auto& visit) const { visit(own_, common_, least_, vary_); }

 private:
  buffer<double> own_;
  double common_ = 0;
  double least_ = 0;
  bool vary_ = false;
};

/// Throws unless an object can have this clearance of its own. `why_fixed` says why its kind of
/// object can have no more than the common clearance, or is null.
inline void require_own_clearance(double own, double common, const char* why_fixed,
                                  const object_position& where) {
  if (!is_finite(own) || ordinal(own) < 0)
    where.reject("has a clearance that is negative or not finite");
  if (why_fixed != nullptr && ordinal(own) > ordinal(common)) where.reject(why_fixed);
}

}  // namespace pairscope::detail
