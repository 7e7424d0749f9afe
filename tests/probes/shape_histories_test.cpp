#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <tuple>
#include <variant>
#include <vector>

#include "fixtures/mixed_shapes.hpp"
#include "probes/history.hpp"

// Probes, watches and clearances on shapes, against the oracle.

namespace shape_histories {
namespace {

using namespace probes;
using pairscope::editable;
using pairscope::shape_index;
using pairscope::policy::worst_case;

/// With a `Kind`, that alternative of the variant alone.
template <int Kind, class Variant>
auto held(const Variant& any) {
  if constexpr (Kind < 0) {
    return any;
  } else {
    return std::get<Kind>(any);
  }
}

template <class Generator, int Kind>
using shape_of = decltype(held<Kind>(std::declval<Generator>().next().placed));

template <class T, std::size_t D, int Kind = -1, class Generator = mixed_shapes::generator<T, D>>
struct scene : stock<shape_of<Generator, Kind>, user::box<T, D>> {
  using shape = shape_of<Generator, Kind>;

  scene(std::uint32_t seed, std::size_t size, const random_shapes::placement<T>& place = {}) {
    Generator random(seed, D == 2 ? 22 : 12, place);
    while (drawn.size() < size) {
      const auto sample = random.next(Kind);
      drawn.push_back(sample.drawn);
      this->objects.push_back(held<Kind>(sample.placed));
    }
    while (ranges.size() < 3) {
      ranges.push_back(ranges.empty() ? random.everything() : random.window());
      this->windows.push_back(random.placed(ranges.back()));
    }
    in = {size, ranges.size(), static_cast<double>(place.step), {}, {}, {}, {}};
    in.meet = [this, place](const question& asked) {
      const auto [a, b] = std::minmax(asked.first, asked.second);
      const auto [at, is_new] = known.try_emplace({a, b, asked.window, asked.clearance});
      if (is_new) {
        at->second = grid_oracle::meet(drawn[a], drawn[b], ranges[asked.window],
                                       asked.clearance / place.step);
      }
      return asked.touching ? at->second.touching : at->second.interiors;
    };
  }

  std::vector<mixed_shapes::plain_shape<D>> drawn;
  std::vector<grid_oracle::window<D>> ranges;
  std::map<std::tuple<std::uint32_t, std::uint32_t, std::size_t, double>, rational_oracle::verdict>
      known;
  world in;
};

/// Runs histories on both policies, `editable` and `one_pass`.
template <bool HasFiles, class Scene>
void check_every_member(Scene&& all, std::uint32_t seeds, std::size_t size, std::size_t edits) {
  using shape = typename Scene::shape;
  all.in.statics = {builder_of<shape_index<shape>, HasFiles>(all),
                    builder_of<shape_index<shape, worst_case>>(all)};
  all.in.editable = builder_of<editable<shape_index<shape>>, HasFiles>(all);
  all.in.pass = pass_over(all);
  CHECK(run_histories(all.in, 0, thinning > 1 ? seeds : 3 * seeds, size, edits) > 0);
}

TEST_CASE("figures: every member agrees with brute force through edits and files") {
  check_every_member<true>(scene<double, 2>(1, 24), 15, 36, 24);
}

TEST_CASE("solids: every member agrees with brute force through edits and files") {
  check_every_member<true>(scene<double, 3, -1, mixed_shapes::space_generator<double, 3>>(1, 24),
                           15, 36, 24);
}

TEST_CASE("figures of far integers: every member agrees with brute force") {
  scene<std::int64_t, 2> all(2, 16, {0x1p62L, 1});
  all.in.statics = {builder_of<shape_index<decltype(all)::shape>>(all)};
  CHECK(run_histories(all.in, 0, 10, 20, 0) > 0);
}

TEST_CASE("disks: every member agrees with brute force") {
  check_every_member<false>(scene<double, 2, 8>(3, 60), 30, 60, 30);
}

TEST_CASE("balls: every member agrees with brute force") {
  scene<double, 3, 0> all(4, 40);
  using shape = decltype(all)::shape;
  all.in.statics = {builder_of<shape_index<shape>>(all),
                    builder_of<shape_index<shape, worst_case>>(all)};
  all.in.pass = pass_over(all);
  CHECK(run_histories(all.in, 0, 15, 40, 0) > 0);
}

/// Probes an index of `T` with every kind of shape of `Other`, and with a plain box.
template <class T, class Other, std::size_t D, int Kind,
          class Probes = mixed_shapes::generator<Other, D>>
void probe_with_other_types(double greatest_clearance) {
  const scene<T, D, Kind> all(5, 40);
  const auto everything = mixed_shapes::generator<Other, D>::everything();
  std::size_t hits = 0;
  for (const bool touching : {true, false}) {
    const shape_index<typename scene<T, D, Kind>::shape> index(
        all.objects, {.touching = touching, .strict_polygons = false});
    Probes random(6, D == 2 ? 22 : 12);
    for (int trial = 0; trial < 80; ++trial) {
      const auto [drawn, placed] = random.next();
      const double clearance = trial % 3 == 0 ? greatest_clearance : 0;
      id_list truth;
      for (std::uint32_t id = 0; id < all.drawn.size(); ++id) {
        const auto verdict = grid_oracle::meet(drawn, all.drawn[id], everything, clearance);
        if (touching ? verdict.touching : verdict.interiors) truth.push_back(id);
      }
      CAPTURE(touching, trial);
      const auto* const box = std::get_if<user::box<Other, D>>(&placed);
      id_list found = box != nullptr ? index.hits(*box, {.clearance = clearance})
                                     : index.hits(placed, {.clearance = clearance});
      std::ranges::sort(found);
      REQUIRE(found == truth);
      hits += truth.size();
    }
  }
  CHECK(hits > 20);
}

TEST_CASE("a probe may be any built-in shape, of any coordinate type") {
  probe_with_other_types<double, double, 2, 8>(2);
  probe_with_other_types<double, std::int64_t, 2, 8>(2);
  probe_with_other_types<double, std::int64_t, 2, -1>(2);
  probe_with_other_types<std::int64_t, double, 2, -1>(2);
  probe_with_other_types<double, double, 2, 8, mixed_shapes::rounding_generator<double, 2>>(2);
  probe_with_other_types<double, double, 2, -1, mixed_shapes::rounding_generator<double, 2>>(2);
  probe_with_other_types<double, double, 3, 0, mixed_shapes::space_generator<double, 3>>(2);
  probe_with_other_types<double, std::int64_t, 3, -1,
                         mixed_shapes::space_generator<std::int64_t, 3>>(2);
}

}  // namespace
}  // namespace shape_histories
