#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "../contestants/user_objects.hpp"
#include "engines/shapes.hpp"
#include "sections.hpp"

// A molecule's atoms as points, in a periodic box that just holds them.

namespace bench {
namespace {

using place = std::array<double, 3>;

/// Atoms sorted into cells that are a cutoff wide, or a whole part of it. Each is compared with
/// half of the rows of cells around it, by a loop without branches. The box must be three cutoffs
/// wide.
class periodic_cell_list {
 public:
  periodic_cell_list(const std::vector<place>& points, const place& box, double cutoff, int parts)
      : box_(box), square_(cutoff * cutoff), reach_(parts), atoms_(points.size()) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      cells_[axis] = static_cast<int>(box[axis] / cutoff * parts);
    std::vector<std::pair<atom, std::size_t>> wrapped;
    wrapped.reserve(points.size());
    starts_.resize(number_of({0, 0, cells_[2]}) + 2);
    for (place p : points) {
      cell home{};
      for (std::size_t axis = 0; axis < 3; ++axis) {
        p[axis] -= box[axis] * std::floor(p[axis] / box[axis]);
        home[axis] =
            std::min(static_cast<int>(p[axis] / box[axis] * cells_[axis]), cells_[axis] - 1);
      }
      wrapped.push_back({{p, static_cast<std::uint32_t>(wrapped.size())}, number_of(home)});
      ++starts_[number_of(home) + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const auto& [each, home] : wrapped) atoms_[starts_[home + 1]++] = each;
  }

  void pairs(pair_list& out) const {
    out.clear();
    pair_list found(atoms_.size());
    for (int home = 0; home < cells_[0] * cells_[1] * cells_[2]; ++home) {
      const auto number = static_cast<std::size_t>(home);
      if (starts_[number] == starts_[number + 1]) continue;
      const std::size_t count = pairs_of(
          {home % cells_[0], home / cells_[0] % cells_[1], home / cells_[0] / cells_[1]}, found);
      out.insert(out.end(), found.data(), found.data() + count);
    }
  }

 private:
  using cell = std::array<int, 3>;
  struct atom {
    place at;
    std::uint32_t id;
  };

  [[nodiscard]] std::size_t number_of(const cell& at) const {
    const int number = (at[2] * cells_[1] + at[1]) * cells_[0] + at[0];
    return static_cast<std::size_t>(number);
  }

  std::size_t pairs_of(const cell& home, pair_list& found) const {
    std::size_t count = 0;
    for (int z = 0; z <= reach_; ++z) {
      for (int y = z == 0 ? 0 : -reach_; y <= reach_; ++y) {
        // A row of cells is cut in two where it wraps.
        for (int x = y == 0 && z == 0 ? 0 : -reach_; x <= reach_;) {
          cell first{home[0] + x, home[1] + y, home[2] + z};
          place shift{};
          for (std::size_t axis = 0; axis < 3; ++axis) {
            const int turns = first[axis] < 0 ? -1 : static_cast<int>(first[axis] >= cells_[axis]);
            first[axis] -= turns * cells_[axis];
            shift[axis] = turns * box_[axis];
          }
          const int length = std::min(reach_ + 1 - x, cells_[0] - first[0]);
          count = compare(number_of(home), number_of(first), static_cast<std::size_t>(length),
                          shift, found, count);
          x += length;
        }
      }
    }
    return count;
  }

  std::size_t compare(std::size_t home, std::size_t first, std::size_t length, const place& shift,
                      pair_list& found, std::size_t count) const {
    const std::uint32_t end = starts_[first + length];
    for (std::uint32_t at = starts_[home]; at < starts_[home + 1]; ++at) {
      const auto [p, id] = atoms_[at];
      const place own{p[0] - shift[0], p[1] - shift[1], p[2] - shift[2]};
      for (std::uint32_t next = first == home ? at + 1 : starts_[first]; next < end; ++next) {
        const atom& other = atoms_[next];
        const place way{other.at[0] - own[0], other.at[1] - own[1], other.at[2] - own[2]};
        found[count] = {std::min(id, other.id), std::max(id, other.id)};
        count += way[0] * way[0] + way[1] * way[1] + way[2] * way[2] <= square_ ? 1 : 0;
      }
    }
    return count;
  }

  place box_;
  double square_;
  int reach_;
  cell cells_{};
  std::vector<atom> atoms_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace

void print_neighbours(const recipe& molecule) {
  const auto places = converted(molecule.make().numbers, [](const std::vector<double>& n) {
    return place{n[0], n[1], n[2]};
  });
  const auto points = converted(places, [](const place& p) { return point<3>(p[0], p[1], p[2]); });
  place box{};
  pairscope::periodic_cell<3> cell{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto [low, high] =
        std::ranges::minmax(places, {}, [&](const place& p) { return p[axis]; });
    cell.vectors[axis][axis] = box[axis] = high[axis] - low[axis] + 1000;
  }
  print_header({"cutoff", "pairs an atom", "ms", "times faster", "time / that with no cell"});
  for (const int angstroms : {4, 12}) {
    const double cutoff = 1000.0 * angstroms;
    pair_list ours;
    pair_list theirs;
    const auto [alone, own, whole, halves] =
        best_in_turns([&] { pairscope::one_pass(points, {.clearance = cutoff}).pairs(ours); },
                      [&] { pairscope::one_pass(points, cell, {.clearance = cutoff}).pairs(ours); },
                      [&] { periodic_cell_list(places, box, cutoff, 1).pairs(theirs); },
                      [&] { periodic_cell_list(places, box, cutoff, 2).pairs(theirs); });
    require_agreement(digest(ours) == digest(theirs));
    print_row(std::to_string(angstroms) + " Å",
              {static_cast<double>(ours.size()) / static_cast<double>(points.size()), 1e3 * own,
               std::min(whole, halves) / own, own / alone});
  }
}

}  // namespace bench
