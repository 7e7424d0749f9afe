#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <random>
#include <tuple>
#include <variant>
#include <vector>

#include "fixtures/catch.hpp"
#include "fixtures/editable_stock.hpp"
#include "fixtures/mixed_shapes.hpp"

// Long seeded sequences of edits and queries on shapes, against the oracle.

namespace {

/// It owns memory, and cannot be assigned.
struct stripe {
  const std::vector<double> ends;
};

}  // namespace

template <>
struct pairscope::shape_traits<stripe> {
  static aabb<double, 2> bounds(const stripe& own) { return {{own.ends[0], 0}, {own.ends[1], 1}}; }
  static bool meet(const stripe& /*a*/, const stripe& /*b*/, const aabb<double, 2>& window,
                   bool /*touching*/) {
    return window.lo[1] < 0.5;
  }
};

namespace {

using namespace edits;
using pairscope::shape_index;
using pairscope::policy::packed;
using pairscope::policy::worst_case;

void require_history(const stock& from, const pairscope::options& settings, std::uint32_t seed) {
  std::mt19937 random(seed);
  const outcome result = run_history(from, settings, 6 * from.objects,
                                     [&](std::size_t count) { return random() % count; });
  INFO(result.fault);
  REQUIRE(result.fault.empty());
  CHECK(result.pairs > 0);
}

/// With a `Kind`, the index is on that alternative of the variant alone.
template <class Policy, class T, std::size_t D, int Kind = -1>
void agree_on_histories() {
  std::uint32_t seed = 0;
  for (const auto& place : mixed_shapes::exact_placements<T>()) {
    CAPTURE(++seed, place.origin, place.step, Kind);
    if (thinning > 1 && seed > 3) break;  // the rest need long arithmetic throughout
    mixed_shapes::generator<T, D> random(seed, D == 2 ? 14 : 7, place);
    const mixed_shapes::number clearance = seed % 3 == 0 && D == 2 ? 2 : 0;
    const auto held = [](const mixed_shapes::shape<T, D>& any) {
      if constexpr (Kind < 0) {
        return any;
      } else {
        return std::get<Kind>(any);
      }
    };
    std::vector<mixed_shapes::plain_shape<D>> drawn;
    std::vector<decltype(held({}))> shapes;
    while (shapes.size() < 50) {
      const auto sample = random.next(Kind);
      drawn.push_back(sample.drawn);
      shapes.push_back(held(sample.placed));
    }
    std::vector<grid_oracle::window<D>> ranges;
    std::vector<std::variant<user::box<T, D>>> windows;
    while (ranges.size() < 4) {
      ranges.push_back(ranges.empty() ? random.everything() : random.window());
      windows.emplace_back(random.placed(ranges.back()));
    }

    std::map<std::tuple<std::uint32_t, std::uint32_t, std::size_t>, rational_oracle::verdict> known;
    const auto verdict = [&](std::uint32_t a, std::uint32_t b, std::size_t window) {
      const auto [at, is_new] = known.try_emplace({std::min(a, b), std::max(a, b), window});
      if (is_new) at->second = grid_oracle::meet(drawn[a], drawn[b], ranges[window], clearance);
      return at->second;
    };
    stock from = stock_of<shape_index<decltype(held({})), Policy>>(shapes, windows);
    for (const bool touching : {true, false}) {
      from.meet = [&](std::uint32_t a, std::uint32_t b, std::size_t window, question /*asked*/) {
        return verdict(a, b, 0).touching &&
               (touching ? verdict(a, b, window).touching : verdict(a, b, window).interiors);
      };
      require_history(from,
                      {.touching = touching,
                       .clearance = static_cast<double>(clearance * place.step),
                       .cache_bytes_per_object = touching == (seed % 2 == 0) ? 200U : 1024U,
                       .strict_polygons = false},
                      2 * seed + (touching ? 1 : 0));
    }
  }
}

TEST_CASE("histories of mixed figures match the oracle") {
  agree_on_histories<packed, double, 2>();
  agree_on_histories<worst_case, std::int64_t, 2>();
}

TEST_CASE("the vertices of replaced lines are given back, and the others stay in place") {
  using figure = mixed_shapes::figure<double>;
  // A zigzag that ends on the next one's start.
  const auto zigzag = [](std::uint32_t at, std::uint32_t vertices) {
    mixed_shapes::line<double> line;
    for (std::uint32_t step = 0; step < vertices; ++step)
      line.emplace_back(1000.0 * at + step, step % 2);
    line.emplace_back(1000.0 * (at + 1), 0);
    return figure(line);
  };
  constexpr std::uint32_t count = 20;
  pairscope::editable<shape_index<figure>> index;
  std::vector<pairscope::id_pair> chain;
  for (std::uint32_t at = 0; at < count; ++at) {
    index.insert(zigzag(at, 300));
    if (at > 0) chain.push_back({at - 1, at});
  }
  const std::size_t built = index.memory_usage();
  std::size_t most = 0;
  for (std::uint32_t edit = 0; edit < 600; ++edit) {
    index.replace(edit * 7 % count, zigzag(edit * 7 % count, 200 + edit % 97));
    most = std::max(most, index.memory_usage());
    if (edit % 10 == 0) REQUIRE(oracle::sorted(index.pairs()) == chain);
  }
  CHECK(most < 3 * built);
  for (std::uint32_t at = 2; at < count; ++at) index.erase(at);
  CHECK(index.pairs() == std::vector{chain[0]});
  CHECK(index.memory_usage() < built / 2);
}

TEST_CASE("histories of disks match the oracle") { agree_on_histories<packed, double, 2, 8>(); }

TEST_CASE("histories of mixed solids match the oracle") { agree_on_histories<packed, double, 3>(); }

TEST_CASE("histories of a user's own shapes match their definition") {
  std::vector<stripe> stripes;
  stripes.reserve(80);
  for (int at = 0; at < 80; ++at) stripes.push_back({{at / 2.0, at / 2.0 + at % 7}});
  const std::vector<std::variant<user::box<double>>> windows{user::box<double>{{0, 0}, {50, 1}},
                                                             user::box<double>{{0, 0.75}, {50, 1}}};
  stock from = stock_of<shape_index<stripe>>(stripes, windows);
  from.meet = [&](std::uint32_t a, std::uint32_t b, std::size_t window, question /*asked*/) {
    return window == 0 && stripes[a].ends[0] <= stripes[b].ends[1] &&
           stripes[b].ends[0] <= stripes[a].ends[1];
  };
  for (std::uint32_t seed = 0; seed < 4; ++seed)
    require_history(from, {.cache_bytes_per_object = 200}, seed);
}

}  // namespace
