#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <numeric>
#include <utility>
#include <vector>

#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "../contestants/sweep.hpp"
#include "pairscope/editable.hpp"
#include "sections.hpp"

// A drag of 240 neighbouring tracks across a board, with the pairs that each step makes and ends.

namespace bench {
namespace {

using board = pairscope::editable<pairscope::shape_index<track>>;
using id_list = std::vector<std::uint32_t>;
using pairscope::pair_changes;

constexpr double clearance = 200000;
constexpr std::size_t part_count = 240;

box<2> grown_bounds(const track& each) {
  const double reach = each.radius + clearance / 2;
  const auto [left, right] = std::minmax(each.first.get<0>(), each.second.get<0>());
  const auto [low, high] = std::minmax(each.first.get<1>(), each.second.get<1>());
  return {{left - reach, low - reach}, {right + reach, high + reach}};
}

/// Sorts both lists.
pair_changes difference(pair_list& before, pair_list& after) {
  std::ranges::sort(before);
  std::ranges::sort(after);
  pair_changes changes;
  std::ranges::set_difference(after, before, std::back_inserter(changes.appeared));
  std::ranges::set_difference(before, after, std::back_inserter(changes.vanished));
  return changes;
}

/// Boost's dynamic R-tree with pairscope's exact test. It remembers the parts' pairs between steps.
class tree_board {
 public:
  tree_board(const std::vector<track>& tracks, const std::vector<pairscope::object_tag>& tags,
             const id_list& parts)
      : tracks_(tracks), tags_(tags), parts_(parts), is_part_(tracks.size()) {
    std::vector<entry> all;
    all.reserve(tracks.size());
    for (std::uint32_t id = 0; id < tracks.size(); ++id)
      all.emplace_back(grown_bounds(tracks[id]), id);
    tree_ = {all.begin(), all.end()};
    for (const std::uint32_t id : parts) is_part_[id] = 1;
    known_ = pairs_of_parts();
  }

  pair_changes move(const std::vector<track>& moved) {
    for (std::size_t at = 0; at < parts_.size(); ++at) {
      tree_.remove({grown_bounds(tracks_[parts_[at]]), parts_[at]});
      tree_.insert({grown_bounds(tracks_[parts_[at]] = moved[at]), parts_[at]});
    }
    pair_list before = std::exchange(known_, pairs_of_parts());
    return difference(before, known_);
  }

 private:
  using entry = std::pair<box<2>, std::uint32_t>;

  static bool meet(const track& one, const track& other) {
    namespace detail = pairscope::detail;
    const auto ends_of = [](const track& each) {
      return std::array<detail::point_of<double>, 2>{
          {{each.first.get<0>(), each.first.get<1>()},
           {each.second.get<0>(), each.second.get<1>()}}};
    };
    const auto view_of = [](const auto& ends, double radius) {
      return detail::figure_view<double>::of(
          {ends, {}}, detail::figure_kind::lines, {radius}, {},
          detail::hull(detail::around(ends[0]), detail::around(ends[1])));
    };
    const auto first = ends_of(one);
    const auto second = ends_of(other);
    return detail::shapes_meet(view_of(first, one.radius), view_of(second, other.radius), clearance,
                               true);
  }

  [[nodiscard]] pair_list pairs_of_parts() const {
    pair_list found;
    for (const std::uint32_t id : parts_) {
      const auto note = [&](const entry& near) {
        const std::uint32_t other = near.second;
        if ((is_part_[other] == 0 || id < other) && tags_[id].group != tags_[other].group &&
            (tags_[id].layers & tags_[other].layers) != 0 && meet(tracks_[id], tracks_[other]))
          found.push_back({std::min(id, other), std::max(id, other)});
      };
      tree_.query(bg::index::intersects(grown_bounds(tracks_[id])),
                  boost::make_function_output_iterator(note));
    }
    return found;
  }

  std::vector<track> tracks_;
  const std::vector<pairscope::object_tag>& tags_;
  const id_list& parts_;
  std::vector<std::uint8_t> is_part_;
  bg::index::rtree<entry, bg::index::quadratic<16>> tree_;
  pair_list known_;
};

/// Lists a window around the old and new places before and after the edit. Every other edit is
/// given in reverse, so that the index does not notice a drag and treats each edit on its own.
pair_changes by_two_listings(board& edited, id_list parts, const std::vector<track>& from,
                             std::vector<track> to, bool is_reversed) {
  box<2> window = grown_bounds(from.front());
  for (std::size_t at = 0; at < parts.size(); ++at) {
    bg::expand(window, grown_bounds(from[at]));
    bg::expand(window, grown_bounds(to[at]));
  }
  if (is_reversed) {
    std::ranges::reverse(parts);
    std::ranges::reverse(to);
  }
  pair_list before = edited.pairs(window);
  edited.replace_range(parts, to);
  pair_list after = edited.pairs(window);
  return difference(before, after);
}

/// The parts at each step of a round trip, so that the drag can be repeated.
std::vector<std::vector<track>> round_trip(const std::vector<track>& tracks, const id_list& parts) {
  std::vector<std::vector<track>> steps(41);
  for (std::size_t step = 0; step < steps.size(); ++step) {
    const auto out = static_cast<double>(std::min(step, steps.size() - 1 - step));
    for (const std::uint32_t id : parts) {
      track& moved = steps[step].emplace_back(tracks[id]);
      bg::add_point(moved.first, point<2>(250000 * out, 100000 * out));
      bg::add_point(moved.second, point<2>(250000 * out, 100000 * out));
    }
  }
  return steps;
}

}  // namespace

void print_drags(const recipe& source) {
  const scene_file file = read_file(source.files.front());
  const std::vector<track> tracks = converted(file.objects.numbers, to_capsule);
  print_header({"parts around track", "changes a step", "against two listings",
                "against the R-tree", "µs a step"});
  for (const std::size_t centre : {500U, 2000U, 3500U, 5000U}) {
    id_list parts(tracks.size());
    std::iota(parts.begin(), parts.end(), 0U);
    std::ranges::sort(parts, {}, [&](std::uint32_t id) {
      const auto distance = [&, from = tracks.at(centre).first](const point<2>& to) {
        return std::hypot(to.get<0>() - from.get<0>(), to.get<1>() - from.get<1>());
      };
      return std::max(distance(tracks[id].first), distance(tracks[id].second));
    });
    parts.resize(part_count);
    const auto steps = round_trip(tracks, parts);

    board watched(tracks, {.clearance = clearance, .tags = file.tags});
    board listed = watched;
    watched.watch();
    tree_board peer(tracks, file.tags, parts);
    std::array<pair_list, 3> seen;
    const auto drag = [&](pair_list& all, const auto& move) {
      all.clear();
      for (std::size_t step = 1; step < steps.size(); ++step) {
        const pair_changes changes = move(step);
        all.insert(all.end(), changes.appeared.begin(), changes.appeared.end());
        all.insert(all.end(), changes.vanished.begin(), changes.vanished.end());
      }
    };
    const auto [ours, listings, tree] = best_in_turns(
        [&] {
          drag(seen[0], [&](std::size_t step) {
            watched.replace_range(parts, steps[step]);
            return watched.take_changes();
          });
        },
        [&] {
          drag(seen[1], [&](std::size_t step) {
            return by_two_listings(listed, parts, steps[step - 1], steps[step], step % 2 == 0);
          });
        },
        [&] { drag(seen[2], [&](std::size_t step) { return peer.move(steps[step]); }); });
    require_agreement(seen[0] == seen[1] && seen[0] == seen[2]);
    const auto count = static_cast<double>(steps.size() - 1);
    print_row(std::to_string(centre), {static_cast<double>(seen[0].size()) / count, listings / ours,
                                       tree / ours, 1e6 * ours / count});
  }
}

}  // namespace bench
