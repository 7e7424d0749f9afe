// The pass in a periodic cell. Disks are taken as balls where z is 0, which changes no pair, and
// halves what there is to compile.

#include <stdexcept>

#include "engines/shapes.hpp"
#include "find_pairs/groups/indexed.hpp"

namespace find_pairs {
namespace {

struct as_balls {
  static constexpr std::size_t dimension = 3;

  template <number_type T>
  static pairscope::ball<point<T, 3>> make(const scene& objects, piece part) {
    if (dimension_of(objects.kind) == 3) return as_round<3>::make<T>(objects, part);
    const auto [centre, radius] = as_round<2>::make<T>(objects, part);
    return {{centre.template get<0>(), centre.template get<1>(), T{0}}, radius};
  }
};

pairscope::periodic_cell<3> cell_of(const question& asked) {
  const std::size_t dimension = asked.dimension();
  pairscope::periodic_cell<3> cell{};
  for (std::size_t at = 0; at < asked.cell.size(); ++at)
    cell.vectors[at / dimension][at % dimension] = asked.cell[at].value.nearest;
  return cell;
}

std::unique_ptr<pair_search> make_pass(const question& asked, const index_plan& plan,
                                       const pairscope::options& settings) {
  return with_type(plan.type, [&]<number_type T>(T /*zero*/) -> std::unique_ptr<pair_search> {
    auto search = std::make_unique<unindexed<as_balls, T>>(asked, plan, settings);
    try {
      search->held().set_cell(cell_of(asked));
    } catch (const std::invalid_argument&) {
      throw failure(exit_code::bad_usage,
                    "--cell: the vectors are dependent, so the cell is flat; a direction that does "
                    "not repeat has a vector of zeros");
    }
    return search;
  });
}

std::array<std::int64_t, 3> nearest_shift(const question& asked, coordinate_type type, piece first,
                                          piece second) {
  return with_type(type, [&]<number_type T>(T /*zero*/) {
    return cell_of(asked).nearest_shift(as_balls::make<T>(asked.first, first).center,
                                        as_balls::make<T>(asked.second(), second).center);
  });
}

}  // namespace

constexpr engine_group periodic_group{.index = make_pass, .nearest_shift = nearest_shift};

}  // namespace find_pairs
