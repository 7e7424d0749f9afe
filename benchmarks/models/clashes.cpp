#include <algorithm>
#include <iterator>
#include <unordered_set>

#include "../contestants/user_objects.hpp"
#include "engines/shapes.hpp"
#include "pairscope/depth.hpp"
#include "pairscope/group_pairs.hpp"
#include "sections.hpp"

// The pairs of a building's elements.

namespace bench {
namespace {

/// Lists all pairs of triangles, and merges them in a hash set.
element_pairs merged(const pair_list& pairs, const std::vector<pairscope::object_tag>& tags) {
  std::unordered_set<std::uint64_t> seen;
  element_pairs found;
  for (const auto [a, b] : pairs) {
    const auto [low, high] = std::minmax({tags[a].group.value_or(0), tags[b].group.value_or(0)});
    if (seen.insert(low << 32 | high).second) found.emplace_back(low, high);
  }
  std::ranges::sort(found);
  return found;
}

double differences(const element_pairs& a, const element_pairs& b) {
  element_pairs unshared;
  std::ranges::set_symmetric_difference(a, b, std::back_inserter(unshared));
  return static_cast<double>(unshared.size());
}

}  // namespace

void print_clashes(const recipe& building) {
  const scene_file file = read_file(building.files.front());
  const auto faces = converted(file.objects.numbers, to_triangle);
  element_pairs ours;
  element_pairs theirs;
  const auto clashes = [&](pairscope::options settings) {
    return [&, settings]() mutable {
      settings.tags = file.tags;
      ours.clear();
      for (const pairscope::group_pair& each : group_pairs(pairscope::one_pass(faces, settings)))
        ours.emplace_back(each.first, each.second);
    };
  };
  const auto print = [&](const std::string& name, const std::function<void()>& own,
                         const auto& other) {
    const auto seconds = best_in_turns(own, [&] { theirs = other(); });
    print_row(name, {static_cast<double>(ours.size()), 1e3 * seconds[0], seconds[1] / seconds[0],
                     differences(ours, theirs)});
  };
  print_header(
      {"question", "against", "pairs of elements", "ms", "times faster", "its wrong pairs"});
  const auto built = fcl_elements(file);
  print("within 50 mm | FCL", clashes({.clearance = 50}), [&] { return fcl_elements(file)(50); });
  print("within 50 mm | FCL, trees built beforehand", clashes({.clearance = 50}),
        [&] { return built(50); });
  print("touching | FCL", clashes({}), [&] { return fcl_elements(file)(0); });
  print("touching | all pairs, merged", clashes({}), [&] {
    pair_list pairs = pairscope::one_pass(faces).pairs();
    std::erase_if(pairs, [&](pairscope::id_pair pair) {
      return file.tags[pair.first].group == file.tags[pair.second].group;
    });
    return merged(pairs, file.tags);
  });
  const auto across = [&](pairscope::options settings) {
    settings.tags = file.tags;
    return merged(pairscope::one_pass(faces, settings).pairs(), file.tags);
  };
  print("touching | pairs across elements, merged", clashes({}), [&] { return across({}); });
  const pairscope::options deep{.keep = [&](std::uint32_t a, std::uint32_t b) {
    return pairscope::deeper_than(faces[a], faces[b], 2);
  }};
  print("deeper than 2 mm | the same", clashes(deep), [&] { return across(deep); });
}

}  // namespace bench
