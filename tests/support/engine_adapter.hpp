#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "pairscope/policy.hpp"
#include "pairscope/report/queries.hpp"
#include "support/engines.hpp"
#include "support/user_types.hpp"

// Puts an engine behind `any_index`.

namespace engines {

template <class T, std::size_t D, class Tag>
user::two_points<T, D, Tag> converted(const box& from) {
  user::two_points<T, D, Tag> to{};
  for (std::size_t axis = 0; axis < D; ++axis) {
    to.lo[axis] = static_cast<T>(from.lo[axis]);
    to.hi[axis] = static_cast<T>(from.hi[axis]);
  }
  return to;
}

/// `Queries` is the base that engines share when their coordinates widen to the same type.
template <class Queries, std::size_t D>
class adapter final : public any_index {
  template <class Use>
  static auto typed(const window& where, const Use& use) {
    using tag = boost::geometry::box_tag;
    if (where.coordinates == type::int64) return use(converted<std::int64_t, D, tag>(where.bounds));
    if (where.coordinates == type::uint64) {
      return use(converted<std::uint64_t, D, tag>(where.bounds));
    }
    return use(converted<double, D, tag>(where.bounds));
  }

 public:
  explicit adapter(Queries index) : index_(std::move(index)) {}

  pair_list pairs(const window& where) const override {
    return typed(where, [&](const auto& bounds) { return index_.pairs(bounds); });
  }
  void for_each_pair(const window& where, const visitor& visit) const override {
    typed(where, [&](const auto& bounds) { index_.for_each_pair(bounds, visit); });
  }
  void for_each_owned_pair(const window& tile, const visitor& visit) const override {
    typed(tile, [&](const auto& bounds) { index_.for_each_owned_pair(bounds, visit); });
  }
  std::uint64_t count(const window& where) const override {
    return typed(where, [&](const auto& bounds) { return index_.count(bounds); });
  }
  bool any(const window& where) const override {
    return typed(where, [&](const auto& bounds) { return index_.any(bounds); });
  }
  pairscope::query_work explain(const window& where) const override {
    return typed(where, [&](const auto& bounds) { return index_.explain(bounds); });
  }
  std::size_t size() const override { return index_.size(); }
  std::size_t memory_usage() const override { return index_.memory_usage(); }

 private:
  Queries index_;
};

template <class Core>
std::unique_ptr<any_index> adapted(const pairscope::detail::queries<Core>& index) {
  return std::make_unique<adapter<pairscope::detail::queries<Core>, Core::dimension>>(index);
}

template <template <class, class> class Engine, class Policy, std::size_t D, class Tag>
std::unique_ptr<any_index> build_index(type coordinates, const scene& first, const scene* second,
                                       const pairscope::options& settings) {
  return with_type(coordinates, [&]<class T>(T /*zero*/) {
    using geometry = user::two_points<T, D, Tag>;
    const auto convert = converted<T, D, Tag>;
    using index = Engine<geometry, Policy>;
    return adapted(second != nullptr ? index(first, *second, settings, convert)
                                     : index(first, settings, convert));
  });
}

template <template <class, class> class Engine, std::size_t D, class Tag = boost::geometry::box_tag>
std::vector<kind> both_policies(const std::string& name, family shape) {
  namespace policy = pairscope::policy;
  return {{name + ", packed", shape, true, build_index<Engine, policy::packed, D, Tag>},
          {name + ", worst_case", shape, false, build_index<Engine, policy::worst_case, D, Tag>}};
}

}  // namespace engines
