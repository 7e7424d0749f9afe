#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "pairscope/options.hpp"
#include "pairscope/results.hpp"
#include "support/oracle.hpp"

// The axis-aligned engines behind one run-time interface, so that each test is compiled once and
// runs on every engine, policy and coordinate type.

namespace engines {

/// Holds every value of every coordinate type.
using number = long double;
static_assert(std::numeric_limits<number>::digits >= 64);

using box = oracle::box<number>;
using scene = std::vector<box>;
using oracle::pair_list;

enum class type { float32, float64, int16, int32, uint32, int64, uint64 };

/// Calls `use(T{})` with the type that a `type` names.
template <class Use>
auto with_type(type coordinates, const Use& use) {
  switch (coordinates) {
    case type::float32:
      return use(float{});
    case type::int16:
      return use(std::int16_t{});
    case type::int32:
      return use(std::int32_t{});
    case type::uint32:
      return use(std::uint32_t{});
    case type::int64:
      return use(std::int64_t{});
    case type::uint64:
      return use(std::uint64_t{});
    default:
      return use(double{});
  }
}

/// A window, and the coordinate type to give it: `float64`, `int64` or `uint64`.
struct window {
  box bounds;
  type coordinates = type::float64;
};

inline constexpr number infinity = std::numeric_limits<number>::infinity();
inline const window everything{{{-infinity, -infinity, -infinity}, {infinity, infinity, infinity}}};

using visitor = std::function<bool(std::uint32_t, std::uint32_t)>;

struct any_index {
  virtual ~any_index() = default;
  virtual pair_list pairs(const window& where) const = 0;
  virtual void for_each_pair(const window& where, const visitor& visit) const = 0;
  virtual void for_each_owned_pair(const window& tile, const visitor& visit) const = 0;
  virtual std::uint64_t count(const window& where) const = 0;
  virtual bool any(const window& where) const = 0;
  virtual pairscope::query_work explain(const window& where) const = 0;
  virtual std::size_t size() const = 0;
  virtual std::size_t memory_usage() const = 0;

  pair_list sorted_pairs(const window& where = everything) const {
    return oracle::sorted(pairs(where));
  }

  pair_list owned_pairs(const window& tile) const {
    pair_list found;
    for_each_owned_pair(tile, [&](std::uint32_t first, std::uint32_t second) {
      found.push_back({first, second});
      return true;
    });
    return oracle::sorted(found);
  }
};

enum class family { segments, rectangles, boxes, fat_boxes };

/// One engine under one policy.
struct kind {
  using builder = std::unique_ptr<any_index> (*)(type, const scene&, const scene*,
                                                 const pairscope::options&);

  std::string name;
  family shape;
  bool packed;
  builder make;

  std::size_t dimension() const { return shape >= family::boxes ? 3 : 2; }
  bool segments() const { return shape == family::segments; }

  std::unique_ptr<any_index> build(const scene& objects, const pairscope::options& settings = {},
                                   type coordinates = type::float64) const {
    return make(coordinates, objects, nullptr, settings);
  }

  std::unique_ptr<any_index> build(const scene& first, const scene& second,
                                   const pairscope::options& settings,
                                   type coordinates = type::float64) const {
    return make(coordinates, first, &second, settings);
  }

  oracle::rules<number> rules(const pairscope::options& settings) const {
    return {dimension(), settings.touching, segments(), settings.clearance / 2};
  }
};

// Each gives `packed`, then `worst_case`.
std::vector<kind> segment_kinds();
std::vector<kind> rectangle_kinds();
std::vector<kind> box_kinds();
std::vector<kind> fat_box_kinds();

inline std::vector<kind> joined(std::initializer_list<std::vector<kind>> lists) {
  std::vector<kind> all;
  for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

inline std::vector<kind> planar_kinds() { return joined({segment_kinds(), rectangle_kinds()}); }
inline std::vector<kind> spatial_kinds() { return joined({box_kinds(), fat_box_kinds()}); }
inline std::vector<kind> solid_kinds() { return joined({rectangle_kinds(), spatial_kinds()}); }
inline std::vector<kind> all_kinds() { return joined({planar_kinds(), spatial_kinds()}); }

inline const pairscope::options cache_off{.cache_bytes_per_object = 0};

}  // namespace engines
