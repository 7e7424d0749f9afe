#pragma once

#include <algorithm>
#include <numeric>

#include <pairscope/closest.hpp>
#include <pairscope/shape_index.hpp>

#include "find_pairs/groups/indexed.hpp"

// The gaps between shapes, from copies of them or from an index.

namespace find_pairs {

template <std::size_t D>
gap gap_from(const pairscope::closest_points<D>& nearest) {
  const auto& [from, to, distance] = nearest;
  gap found{distance, {}};
  std::ranges::transform(from, to, found.middle.begin(),
                         [](double a, double b) { return std::midpoint(a, b); });
  return found;
}

template <shape_maker Maker>
gap measure(const question& asked, coordinate_type type, piece first, piece second) {
  return gap_from(with_type(type, [&]<number_type T>(T /*zero*/) {
    return pairscope::closest(Maker::template make<T>(asked.first, first),
                              Maker::template make<T>(asked.second(), second));
  }));
}

template <shape_maker Maker, number_type T>
class indexed_shapes final : public indexed<pairscope::shape_index, Maker, T> {
 public:
  using indexed<pairscope::shape_index, Maker, T>::indexed;

  [[nodiscard]] std::function<gap(pairscope::id_pair)> gaps_of_pieces() const override {
    return [this](pairscope::id_pair pair) {
      return gap_from(pairscope::closest(this->held(), pair));
    };
  }
};

/// `index_with` for `shape_index`.
template <shape_maker Maker>
std::unique_ptr<pair_search> index_shapes(const question& asked, const index_plan& plan,
                                          const pairscope::options& settings) {
  return with_type(plan.type, [&]<number_type T>(T /*zero*/) -> std::unique_ptr<pair_search> {
    if (!plan.needs_index) return std::make_unique<unindexed<Maker, T>>(asked, plan, settings);
    return std::make_unique<indexed_shapes<Maker, T>>("shape_index", asked, plan, settings);
  });
}

}  // namespace find_pairs
