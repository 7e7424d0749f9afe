// Compares every engine with brute force, on scenes that the fuzzer spells out byte by byte.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <limits>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include <fuzzer/FuzzedDataProvider.h>

#include "fixtures/compiled_indexes.hpp"
#include "fixtures/editable_stock.hpp"
#include "fixtures/engines.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/rational_oracle.hpp"
#include "fixtures/user_types.hpp"

namespace {

using namespace engines;
using bytes = FuzzedDataProvider;

void require(bool holds, const char* claim) {
  if (holds) return;
  std::cerr << "false: " << claim << '\n';
  std::abort();
}

std::size_t below(bytes& input, std::size_t count) {
  return input.ConsumeIntegralInRange<std::size_t>(0, count - 1);
}

/// Sixteen rising values of a type: small whole numbers, or any bits at all.
std::vector<number> palette(bytes& input, type coordinates, bool small) {
  std::vector<number> values;
  values.reserve(16);
  for (int step = 0; step < 16; ++step) {
    values.push_back(small ? step : with_type(coordinates, [&]<class T>(T value) -> number {
      input.ConsumeData(&value, sizeof value);
      return std::isfinite(static_cast<number>(value)) ? value : 0;
    }));
  }
  std::ranges::sort(values);
  return values;
}

box any_box(bytes& input, const std::vector<number>& values, std::size_t dimension) {
  box made{};
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    const std::size_t both = below(input, 256);
    made.lo[axis] = values[std::min(both % 16, both / 16)];
    made.hi[axis] = values[std::max(both % 16, both / 16)];
  }
  return made;
}

void fuzz_aligned(bytes& input, const kind& engine, pairscope::options settings) {
  const auto coordinates = static_cast<type>(below(input, 7));
  const bool small = input.ConsumeBool();
  if (small) settings.clearance = static_cast<double>(below(input, 4));
  const auto values = palette(input, coordinates, small);
  std::vector<window> windows;
  for (const type as : {type::float64, type::int64, type::uint64}) {
    auto bounds = values;
    if (input.ConsumeBool()) bounds = palette(input, as, false);
    for (number& bound : bounds) {
      bound = with_type(as, [&]<class T>(T) -> number {
        using limits = std::numeric_limits<T>;
        return static_cast<T>(std::clamp<number>(bound, limits::lowest(), limits::max()));
      });
    }
    windows.push_back({any_box(input, bounds, engine.dimension()), as});
  }

  const bool two_sets = input.ConsumeBool();
  std::array<scene, 2> sets;
  while (input.remaining_bytes() > 0 && sets[0].size() + sets[1].size() < 120) {
    const std::size_t flags = below(input, 4);
    box object = any_box(input, values, engine.dimension());
    if (engine.segments()) object.hi[flags % 2] = object.lo[flags % 2];
    sets[two_sets ? flags / 2 : 0].push_back(object);
  }
  const scene& partners = sets[two_sets ? 1 : 0];
  const auto index = two_sets ? engine.build(sets[0], sets[1], settings, coordinates)
                              : engine.build(sets[0], settings, coordinates);
  const auto rules = engine.rules(settings);
  for (const window& where : windows) {
    const pair_list expected = oracle::pairs(sets[0], partners, where.bounds, rules);
    require(index->sorted_pairs(where) == expected, "the pairs agree");
    require(index->count(where) == expected.size(), "the count agrees");
    require(index->any(where) == !expected.empty(), "any agrees");
    require(
        index->owned_pairs(where) == oracle::pairs(sets[0], partners, where.bounds, rules, true),
        "the owned pairs agree");
  }
}

void fuzz_history(bytes& input, const edits::stock& from, const pairscope::options& settings) {
  const edits::outcome result =
      edits::run_history(from, settings, 1 + input.remaining_bytes() / 8,
                         [&](std::size_t count) { return below(input, count); });
  require(result.fault.empty(), result.fault.c_str());
}

void fuzz_edits_of_disks(bytes& input, const pairscope::options& settings) {
  const auto place = [&] { return static_cast<double>(below(input, 16)); };
  const std::array corners{place(), place(), place(), place()};
  const rational_oracle::window range{{corners[0], corners[1]},
                                      {corners[0] + corners[2], corners[1] + corners[3]}};
  std::vector<compiled::disk> disks(2 + below(input, 12));
  std::vector<rational_oracle::disk> exact;
  for (compiled::disk& each : disks) {
    const std::array at{place(), place(), place()};
    each = {{at[0], at[1]}, at[2]};
    exact.push_back({{at[0], at[1]}, at[2]});
  }
  const std::vector<std::variant<user::box<double>>> windows{
      user::converted<user::box<double>>(range.lo, range.hi)};
  edits::stock from = edits::stock_of<pairscope::shape_index<compiled::disk>>(disks, windows);
  from.meet = [&](std::uint32_t a, std::uint32_t b, std::size_t /*window*/, edits::question) {
    const auto verdict = rational_oracle::meet(exact[a], exact[b], range);
    return settings.touching ? verdict.touching : verdict.interiors;
  };
  fuzz_history(input, from, settings);
}

void fuzz_edits(bytes& input, pairscope::options settings) {
  static const std::vector<edits::aligned_kind> kinds = edits::aligned_kinds();
  const edits::aligned_kind& each = kinds[below(input, kinds.size())];
  const bool small = input.ConsumeBool();
  if (small) settings.clearance = static_cast<double>(below(input, 4));
  const auto values = palette(input, each.coordinates, small);
  std::vector<window> windows{everything};
  while (windows.size() < 4)
    windows.push_back({any_box(input, values, each.engine.dimension()), each.coordinates});
  scene objects(2 + below(input, 120));
  for (box& object : objects) {
    object = any_box(input, values, each.engine.dimension());
    const std::size_t flat = below(input, 2);
    if (each.engine.segments()) object.hi[flat] = object.lo[flat];
  }
  fuzz_history(input, each.stocked(objects, windows, settings), settings);
}

/// `next(place)` gives a shape and the oracle's form of it, from coordinates made by `place()`.
template <class Shape, class Next>
void fuzz_shapes(bytes& input, const pairscope::options& settings, const Next& next) {
  const bool worst_case = input.ConsumeBool();
  const double step = input.PickValueInArray({1.0, 0.1, 0x1p-500, 1e150});
  const auto place = [&] { return static_cast<double>(below(input, 16)) * step; };
  const std::array corners{place(), place(), place(), place()};
  const user::box<double> where{
      {std::min(corners[0], corners[1]), std::min(corners[2], corners[3])},
      {std::max(corners[0], corners[1]), std::max(corners[2], corners[3])}};
  const rational_oracle::window range{{where.lo[0], where.lo[1]}, {where.hi[0], where.hi[1]}};

  std::vector<Shape> shapes;
  std::vector<typename decltype(next(place))::value_type::second_type> exact;
  pair_list expected;
  while (input.remaining_bytes() > 0 && shapes.size() < 10) {
    const auto made = next(place);
    if (!made) continue;
    const auto last = static_cast<std::uint32_t>(shapes.size());
    for (std::uint32_t earlier = 0; earlier < last; ++earlier) {
      const auto verdict = rational_oracle::meet(exact[earlier], made->second, range);
      if (settings.touching ? verdict.touching : verdict.interiors)
        expected.push_back({earlier, last});
    }
    shapes.push_back(made->first);
    exact.push_back(made->second);
  }
  using bounded = pairscope::shape_index<Shape, pairscope::policy::worst_case>;
  const pair_list found = worst_case ? bounded(shapes, settings).pairs(where)
                                     : pairscope::shape_index(shapes, settings).pairs(where);
  require(oracle::sorted(found) == oracle::sorted(expected), "the shapes' pairs agree");
}

void fuzz_disks(bytes& input, const pairscope::options& settings) {
  using compiled::disk;
  fuzz_shapes<disk>(input, settings, [](const auto& place) {
    const std::array at{place(), place(), place()};
    return std::optional(
        std::pair(disk{{at[0], at[1]}, at[2]}, rational_oracle::disk{{at[0], at[1]}, at[2]}));
  });
}

void fuzz_polygons(bytes& input, const pairscope::options& settings) {
  using compiled::ring;
  fuzz_shapes<ring>(input, settings, [&](const auto& place) {
    std::pair<ring, rational_oracle::polygon> made{{}, {{}}};
    for (std::size_t corners = 3 + below(input, 3); corners > 0; --corners) {
      const std::array at{place(), place()};
      const rational_oracle::point vertex{at[0], at[1]};
      if (std::ranges::count(made.second[0], vertex) != 0) continue;
      made.first.emplace_back(at[0], at[1]);
      made.second[0].push_back(vertex);
    }
    const bool valid = made.first.size() >= 3 && rational_oracle::is_valid(made.second, {false});
    return valid ? std::optional(made) : std::nullopt;
  });
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::vector<kind> kinds = all_kinds();
  static const instruction_sets sets;
  bytes input(data, size);
  sets.use(below(input, 3));
  pairscope::options settings;
  settings.touching = input.ConsumeBool();
  settings.cache_bytes_per_object = input.PickValueInArray<std::size_t>({0, 0, 6, 30, 1024});
  settings.direct_joins = input.ConsumeBool();
  settings.block_size = below(input, 4);
  const std::size_t choice = below(input, kinds.size() + 8);
  if (choice == kinds.size() + 2) {
    fuzz_edits_of_disks(input, settings);
  } else if (choice > kinds.size() + 2) {
    fuzz_edits(input, settings);
  } else if (choice < kinds.size()) {
    fuzz_aligned(input, kinds[choice], settings);
  } else {
    (choice == kinds.size() ? fuzz_disks : fuzz_polygons)(input, settings);
  }
  return 0;
}
