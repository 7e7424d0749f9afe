#include "find_pairs/search/gaps.hpp"

#include <algorithm>
#include <optional>

#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {

std::function<gap(pairscope::id_pair)> gap_finder(const question& asked) {
  const engine_group& group =
      group_of(asked.dimension() == 2 ? group_name::shapes : group_name::solids);
  return [&asked, &group, type = exact_type(asked),
          pieces = piece_list(asked)](pairscope::id_pair pair) {
    std::optional<gap> least;
    for (const piece first : std::ranges::equal_range(pieces.first(), pair.first, {}, &piece::id)) {
      for (const piece second :
           std::ranges::equal_range(pieces.second(), pair.second, {}, &piece::id)) {
        const gap found = group.measure(asked, type, first, second);
        if (!least || found.distance < least->distance) least = found;
      }
    }
    return least.value();
  };
}

}  // namespace find_pairs
