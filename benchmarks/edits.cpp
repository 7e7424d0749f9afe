#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <iomanip>
#include <iostream>
#include <memory>
#include <random>
#include <regex>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include "contestants/editors.hpp"
#include "stopwatch.hpp"

// Times an editor's loop: move one object, then ask for the pairs in a view around it.

namespace {

using namespace bench;

enum class motion { small, random, one_spot };
constexpr std::array motion_names{"small", "random", "all to one spot"};
constexpr std::array view_shares{0.0001, 0.01};

struct move {
  std::uint32_t number;
  std::array<double, 2> shift;
};

/// A scene, and the moves in it.
class stage {
 public:
  explicit stage(scene given) : objects(std::move(given)), bounds_(objects.boxes.front()) {
    for (const extent& each : objects.boxes) {
      for (std::size_t axis = 0; axis < 2; ++axis) {
        bounds_.lo[axis] = std::min(bounds_.lo[axis], each.lo[axis]);
        bounds_.hi[axis] = std::max(bounds_.hi[axis], each.hi[axis]);
      }
    }
  }

  /// A small move is up to the object's own size. One to a spot ends within that of it.
  std::vector<move> plan(motion kind, std::size_t count) {
    const scene before = objects;
    spot_ = anywhere();
    std::vector<move> moves(count);
    for (move& each : moves) {
      each.number = static_cast<std::uint32_t>(random_() % objects.boxes.size());
      const auto [lo, hi] = objects.boxes[each.number];
      const std::array goal = kind == motion::random ? anywhere() : spot_;
      const double size = std::min(hi[0] - lo[0], hi[1] - lo[1]);
      for (std::size_t axis = 0; axis < 2; ++axis) {
        each.shift[axis] = size * (2 * near_miss::fraction(random_) - 1) +
                           (kind == motion::small ? 0 : goal[axis] - (lo[axis] + hi[axis]) / 2);
        if (size >= 100) each.shift[axis] = std::round(each.shift[axis]);  // keeps to a grid
      }
      apply(each);
    }
    objects = before;
    return moves;
  }

  /// Returns where the object was.
  extent apply(const move& each) {
    const extent before = objects.boxes[each.number];
    for (std::size_t axis = 0; axis < 2; ++axis) {
      objects.boxes[each.number].lo[axis] += each.shift[axis];
      objects.boxes[each.number].hi[axis] += each.shift[axis];
      if (objects.numbers.empty()) continue;
      objects.numbers[each.number][axis] += each.shift[axis];
      objects.numbers[each.number][2 + axis] += each.shift[axis];
    }
    return before;
  }

  [[nodiscard]] extent view_around(std::size_t number, double share) const {
    extent view{};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const double half = std::sqrt(share) * (bounds_.hi[axis] - bounds_.lo[axis]) / 2;
      const double middle = (objects.boxes[number].lo[axis] + objects.boxes[number].hi[axis]) / 2;
      view.lo[axis] = middle - half;
      view.hi[axis] = middle + half;
    }
    return view;
  }

  /// Around random objects, but not near the last spot.
  std::vector<extent> views(double share, std::size_t count) {
    std::vector<extent> all;
    while (all.size() < count) {
      const std::size_t number = random_() % objects.boxes.size();
      if (!contains(view_around(number, 0.1), {{spot_[0], spot_[1], 0}, {spot_[0], spot_[1], 0}}))
        all.push_back(view_around(number, share));
    }
    return all;
  }

  scene objects;

 private:
  std::array<double, 2> anywhere() {
    return {std::lerp(bounds_.lo[0], bounds_.hi[0], near_miss::fraction(random_)),
            std::lerp(bounds_.lo[1], bounds_.hi[1], near_miss::fraction(random_))};
  }

  extent bounds_;
  std::array<double, 2> spot_{};
  std::mt19937_64 random_{1};  // NOLINT(bugprone-random-generator-seed): the same in every run
};

/// The best peer's time over ours. All take turns, on a quarter of the moves at a time.
double lead_in_loop(stage& play, std::span<const std::unique_ptr<editor>> editors, motion kind,
                    double share) {
  const std::size_t count = kind == motion::one_spot || share > 0.001 ? 100 : 2500;
  const std::vector<move> moves = play.plan(kind, 4 * count);
  std::vector<double> seconds(editors.size());
  std::vector<std::uint64_t> pairs(editors.size());
  pair_list found;
  for (std::size_t first = 0; first < moves.size(); first += count) {
    const scene before = play.objects;
    for (std::size_t at = 0; at < editors.size(); ++at) {
      play.objects = before;
      seconds[at] += seconds_for([&] {
        for (const move& each : std::span(moves).subspan(first, count)) {
          editors[at]->moved(each.number, play.apply(each));
          editors[at]->pairs(play.view_around(each.number, share), found);
          pairs[at] += found.size();
        }
      });
    }
  }
  if (std::ranges::count(pairs, pairs.back()) != std::ssize(pairs))
    throw std::runtime_error("the contestants give different answers");
  for (const double each : seconds) std::cerr << each * 1e6 / static_cast<double>(4 * count) << ' ';
  std::cerr << "µs a turn, ours last\n";
  return *std::min_element(seconds.begin(), seconds.end() - 1) / seconds.back();
}

/// Moves a fifth of the objects. Returns a query's time over that on a static index, at the worse
/// of the two views, and the longest edit's time over the static index's build.
std::array<double, 2> after_many_moves(stage& play, motion kind) {
  const std::unique_ptr<editor> edited = our_editor(play.objects);
  std::unique_ptr<contestant> fixed;
  const double build = seconds_for([&] { fixed = our_static_index(play.objects); });
  double longest = 0;
  for (const move& each : play.plan(kind, play.objects.boxes.size() / 5)) {
    const extent before = play.apply(each);
    longest = std::max(longest, seconds_for([&] { edited->moved(each.number, before); }));
  }
  fixed = our_static_index(play.objects);
  double slowdown = 0;
  pair_list found;
  for (const double share : view_shares) {
    const std::vector<extent> views = play.views(share, share > 0.001 ? 500 : 10000);
    const auto time_of = [&](contestant& index) {
      return seconds_for([&] {
        for (const extent& view : views) index.pairs(view, found);
      });
    };
    time_of(*edited);
    const double on_static = time_of(*fixed);
    slowdown = std::max(slowdown, time_of(*edited) / on_static);
  }
  return {slowdown, longest / build};
}

void print_rows(const std::string& name, const scene& objects) {
  stage loop(objects);
  std::vector<std::unique_ptr<editor>> editors = peer_editors(loop.objects);
  editors.push_back(our_editor(loop.objects));
  for (const motion kind : {motion::small, motion::random, motion::one_spot}) {
    std::vector<double> cells;
    cells.reserve(4);
    for (const double share : view_shares)
      cells.push_back(lead_in_loop(loop, editors, kind, share));
    stage history(objects);
    for (const double ratio : after_many_moves(history, kind)) cells.push_back(ratio);
    std::cout << "| " << name << " | " << motion_names[static_cast<std::size_t>(kind)];
    for (const double cell : cells)
      std::cout << " | " << std::setprecision(cell < 99 ? 2 : 3) << cell;
    std::cout << " |\n" << std::flush;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  std::vector<std::size_t> sizes{200000, 1000000};
  std::string data;
  std::string only;
  CLI::App app("Times an editor's loop beside dynamic trees, and queries after many edits.");
  app.add_option("--sizes", sizes, "Rectangles in the built-in scenes")
      ->delimiter(',')
      ->check(CLI::Range(1000, 100000000))
      ->capture_default_str();
  app.add_option("--data", data, "Also run the chip and the board in this folder")
      ->check(CLI::ExistingDirectory);
  app.add_option("--only", only, "Only scenes whose name matches this regular expression");
  CLI11_PARSE(app, argc, argv);

  std::cout << "| scene | moves | times faster, 0.01% view | times faster, 1% view "
               "| query / static query | longest edit / build |\n"
               "| --- | --- | --- | --- | --- | --- |\n";
  const auto run = [&](const std::string& name, const recipe& source) {
    if (std::regex_search(name, std::regex(only)) && has_its_files(source))
      print_rows(name, source.make());
  };
  for (const std::size_t size : sizes) {
    for (const recipe& source : built_in_recipes(size)) {
      if (source.title() == "rectangles, light") run("light, " + std::to_string(size), source);
    }
  }
  for (const recipe& source : data.empty() ? std::vector<recipe>() : real_recipes(data)) {
    if (source.name == "chip_layers_rects" || source.name == "board_tracks_capsules")
      run(source.name, source);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "benchmark: " << error.what() << '\n';
  return 1;
}
