#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <string>
#include <variant>
#include <vector>

#include <boost/geometry.hpp>

#include "../contestants/sweep.hpp"
#include "pairscope/closest.hpp"
#include "sections.hpp"

// `closest` on the tracks of a board, and on a via beside an ever larger zone.

// The general form in Boost 1.74 does not compile from clang 20 on.
template <>
inline double boost::numeric_cast<double, double>(double arg) {
  return arg;
}
template <>
inline double boost::numeric_cast<double, int>(int arg) {
  return arg;
}

namespace bench {
namespace {

void print_tracks(const std::string& name, const std::vector<track>& tracks,
                  const pair_list& pairs) {
  double ours = 0;
  double theirs = 0;
  const auto [own, other] = best_in_turns(
      [&] {
        ours = 0;
        for (const auto [a, b] : pairs) ours += pairscope::closest(tracks[a], tracks[b]).distance;
      },
      [&] {
        using segment = bg::model::segment<point<2>>;
        theirs = 0;
        for (const auto [a, b] : pairs) {
          const double between = bg::distance(segment(tracks[a].first, tracks[a].second),
                                              segment(tracks[b].first, tracks[b].second));
          theirs += std::max(0.0, between - tracks[a].radius - tracks[b].radius);
        }
      });
  require_agreement(std::abs(ours - theirs) <= 1e-9 * ours);
  print_row(name, {own / other, 1e9 * own / static_cast<double>(pairs.size())});
}

/// The seconds for the gap between a via and a wavy zone, whose edges keep their length.
double seconds_beside_zone(std::size_t vertices) {
  using ring = compiled::ring_of<double>;
  const auto radius = static_cast<double>(vertices);
  const auto at = [&](std::size_t step, double outward) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(step) / radius;
    return point<2>((radius + outward) * std::cos(angle), (radius + outward) * std::sin(angle));
  };
  ring zone;
  for (std::size_t step = 0; step < vertices; ++step)
    zone.push_back(at(step, 3 * std::sin(static_cast<double>(step))));
  std::vector<std::variant<ring, pairscope::disk<point<2>>>> all{zone};
  constexpr std::uint32_t vias = 500;
  while (all.size() <= vias)
    all.emplace_back(pairscope::disk<point<2>>{at(all.size() * vertices / vias, 20), 6});
  const pairscope::shape_index index(all);
  double sum = 0;
  const auto [seconds] = best_in_turns([&] {
    for (std::uint32_t via = 1; via <= vias; ++via) sum += closest(index, {0, via}).distance;
  });
  require_agreement(sum > 0);
  return seconds / vias;
}

}  // namespace

void print_gaps(const recipe& source) {
  const scene_file file = read_file(source.files.front());
  const std::vector<track> tracks = converted(file.objects.numbers, to_capsule);
  print_header({"tracks", "time / Boost's distance", "ns"});
  print_tracks("of two nets, within 0.5 mm", tracks,
               pairscope::shape_index(tracks, {.clearance = 500000, .tags = file.tags}).pairs());
  print_tracks("that meet", tracks, pairscope::shape_index(tracks).pairs());

  print_header({"vertices of the zone", "time / that with 780", "µs"});
  const double least = seconds_beside_zone(780);
  for (const std::size_t vertices : {7800U, 78000U, 780000U}) {
    const double seconds = seconds_beside_zone(vertices);
    print_row(std::to_string(vertices), {seconds / least, 1e6 * seconds});
  }
}

}  // namespace bench
