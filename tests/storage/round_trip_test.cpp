// An index from a file, mapped or built again, is the one that was saved. The histories of edits
// do the same for `editable`.

#include <algorithm>
#include <cstdint>
#include <variant>
#include <vector>

#include "fixtures/arithmetic_modes.hpp"
#include "fixtures/catch.hpp"
#include "fixtures/instruction_sets.hpp"
#include "fixtures/mixed_shapes.hpp"
#include "fixtures/random_rules.hpp"
#include "fixtures/random_scenes.hpp"
#include "fixtures/saved_files.hpp"
#include "pairscope/storage.hpp"

namespace round_trip_test {

namespace {

using namespace pairscope;
using engines::dice;
using policy::packed;
using policy::worst_case;
using std::int64_t;
using std::uint64_t;

struct reached {
  uint64_t cached = 0;
  uint64_t seeded = 0;
};

options random_options(dice& roll) {
  return {.touching = roll.one_in(2),
          .cache_bytes_per_object = roll.among<std::size_t>({0, 0, 30, 4096}),
          .block_size = roll.among<std::size_t>({0, 1, 3}),
          .strict_polygons = false,
          .direct_joins = roll.one_in(4)};
}

/// With one set or two, and perhaps with rules.
template <class Index, class Window>
void check_round_trip(const std::vector<typename Index::geometry_type>& objects,
                      const std::vector<Window>& windows, options settings, dice& roll,
                      reached& work) {
  const oracle::random_rules rules(objects.size(), roll.below(1000));
  if (roll.one_in(3)) settings = rules.added_to(settings);
  const std::size_t split = roll.one_in(3) ? roll.below(objects.size() + 1) : objects.size() + 1;
  const auto build = [&] {
    const std::span all(objects);
    return split > all.size() ? Index(all, settings)
                              : Index(all.first(split), all.subspan(split), settings);
  };
  const Index original = build();
  const saved_files::folder here;
  const auto file = here / "index";
  modes::under(roll.below(16), [&] { save(original, file); });
  const std::string bytes = saved_files::bytes_of(file);

  const auto opened = [&](file_check check) {
    return modes::under(roll.below(16),
                        [&] { return load<Index>(file, {.keep = settings.keep}, check); });
  };
  const Index mapped = opened(roll.one_in(2) ? file_check::every_byte : file_check::header_only);
  const Index rebuilt = opened(file_check::rebuild);
  REQUIRE(mapped.size() == objects.size());
  REQUIRE(rebuilt.size() == objects.size());

  // The bytes depend on neither the threads nor the instruction set, nor on a load between.
  const instruction_sets sets;
  sets.use(roll.below(4));
  settings.threads = 2;
  save(roll.one_in(2) ? mapped : build(), file);
  REQUIRE((saved_files::bytes_of(file) == bytes));
  std::filesystem::remove(file);

  for (const Window& window : windows) {
    const auto expected = original.pairs(window);
    REQUIRE(mapped.pairs(window) == expected);
    REQUIRE(oracle::sorted(rebuilt.pairs(window)) == oracle::sorted(expected));
    REQUIRE(mapped.count(window) == expected.size());
    const query_work own = mapped.explain(window);
    REQUIRE(own == original.explain(window));
    work.cached += own.cached_pairs;
    work.seeded += own.pairs - own.cached_pairs;
    if constexpr (detail::backend_of<Index>::has_tiles) {
      const auto owned = [&](const Index& index) {
        oracle::pair_list found;
        index.for_each_owned_pair(window, [&](auto a, auto b) { found.push_back({a, b}); });
        return oracle::sorted(found);
      };
      REQUIRE(owned(mapped) == owned(original));
      REQUIRE(owned(rebuilt) == owned(original));
    }
  }
}

template <class Index, class T, std::size_t D>
void check_aligned(const engines::kind& engine, engines::type coordinates) {
  using geometry = typename Index::geometry_type;
  reached work;
  for (uint64_t seed = 0; seed < 48; seed += thinning == 1 ? 1 : 3) {
    CAPTURE(engine.name, seed);
    dice roll(seed);
    options settings = random_options(roll);
    settings.clearance = roll.among({0.0, 0.0, 0.5, 1.0, 2.0});
    engines::grid_scenes scenes(engine, coordinates, roll, seed % 2 == 0);
    // The largest have every layer of the trees of `worst_case`.
    const bool is_large = seed % 24 == 0;
    const engines::scene drawn = is_large ? even_scene(engine, 400, seed == 0 ? 1 : 150, roll)
                                          : scenes.objects(roll.below(100));
    std::vector<geometry> objects;
    objects.reserve(drawn.size());
    for (const engines::box& each : drawn)
      objects.push_back(user::converted<geometry>(each.lo, each.hi));
    if (is_large) settings = {.cache_bytes_per_object = seed == 0 ? 0U : 4096U};
    std::vector<user::box<T, D>> windows(1);
    windows[0].lo.fill(std::numeric_limits<T>::lowest());
    windows[0].hi.fill(std::numeric_limits<T>::max());
    while (!objects.empty() && windows.size() < 8) {
      const geometry& a = objects[roll.below(objects.size())];
      const geometry& b = objects[roll.below(objects.size())];
      auto& window = windows.emplace_back();
      for (std::size_t axis = 0; axis < D; ++axis)
        std::tie(window.lo[axis], window.hi[axis]) = std::minmax(a.lo[axis], b.hi[axis]);
    }
    check_round_trip<Index>(objects, windows, settings, roll, work);
  }
  CHECK(work.seeded > 1000);
  CHECK((work.cached > 1000) == engine.packed);
}

/// With a `Kind`, the index is on that alternative of the variant alone.
template <class Policy, class T, std::size_t D, int Kind = -1>
void check_shapes() {
  const auto held = [](const mixed_shapes::shape<T, D>& any) {
    if constexpr (Kind < 0) {
      return any;
    } else {
      return std::get<Kind>(any);
    }
  };
  using shape = decltype(held({}));
  reached work;
  const auto places = mixed_shapes::exact_placements<T>();
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    CAPTURE(D, Kind, seed);
    dice roll(seed);
    const auto& place = places[seed % places.size()];
    mixed_shapes::generator<T, D> random(seed, D == 2 ? 24 : 9, place);
    std::vector<shape> shapes;
    while (shapes.size() < (seed == 0 ? 90U : 24U))
      shapes.push_back(held(random.next(Kind).placed));
    std::vector<user::box<T, D>> windows{random.placed(random.everything())};
    while (windows.size() < 4) windows.push_back(random.placed(random.window()));
    options settings = random_options(roll);
    if (seed == 0) settings.cache_bytes_per_object = 0;
    if (seed % 3 == 2 && (D == 2 || Kind == 0))
      settings.clearance = static_cast<double>(2 * place.step);
    check_round_trip<shape_index<shape, Policy>>(shapes, windows, settings, roll, work);
  }
  CHECK(work.seeded > 50);
  CHECK((work.cached > 50) == Policy::caches_pairs);
}

}  // namespace

TEST_CASE("axis-aligned indexes come back from their files") {
  using enum engines::type;
  using user::box;
  const std::vector<engines::kind> all = engines::all_kinds();
  check_aligned<segment_index<user::segment<int64_t>>, int64_t, 2>(all[0], int64);
  check_aligned<segment_index<user::segment<float>, worst_case>, float, 2>(all[1], float32);
  check_aligned<rectangle_index<box<double>>, double, 2>(all[2], float64);
  check_aligned<rectangle_index<box<uint64_t>, worst_case>, uint64_t, 2>(all[3], uint64);
  check_aligned<box_index<box<double, 3>>, double, 3>(all[4], float64);
  check_aligned<box_index<box<int64_t, 3>, worst_case>, int64_t, 3>(all[5], int64);
  check_aligned<fat_box_index<box<int, 3>>, int, 3>(all[6], int32);
  check_aligned<fat_box_index<box<double, 3>, worst_case>, double, 3>(all[7], float64);
}

TEST_CASE("indexes of shapes come back from their files") {
  check_shapes<packed, double, 2>();
  check_shapes<worst_case, int64_t, 2>();
  check_shapes<worst_case, double, 2, 8>();
  check_shapes<packed, int64_t, 2, 8>();
  check_shapes<packed, double, 3>();
  check_shapes<worst_case, int64_t, 3>();
  check_shapes<packed, double, 3, 0>();
}

}  // namespace round_trip_test
