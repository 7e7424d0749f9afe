#include "find_pairs/search/gaps.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <ranges>
#include <utility>

#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {
namespace {

/// The positions of an object's pieces.
std::ranges::iota_view<std::uint32_t, std::uint32_t> positions_of(const std::vector<piece>& pieces,
                                                                  std::uint32_t id) {
  const auto own = std::ranges::equal_range(pieces, id, {}, &piece::id);
  return std::views::iota(static_cast<std::uint32_t>(own.begin() - pieces.begin()),
                          static_cast<std::uint32_t>(own.end() - pieces.begin()));
}

}  // namespace

std::function<gap(pairscope::id_pair)> gap_finder(const question& asked,
                                                  const pair_search& search) {
  const auto pieces = std::make_shared<const piece_list>(asked);
  // With a wide clearance, the index holds objects that have grown.
  auto measure = fits<double>(asked.clearance) ? search.gaps_of_pieces() : nullptr;
  if (!measure) {
    const engine_group& group = group_of(
        asked.dimension() == 2 && asked.cell.empty() ? group_name::shapes : group_name::solids);
    measure = [&asked, &group, pieces, type = exact_type(asked)](pairscope::id_pair pair) {
      return group.measure(asked, type, pieces->first()[pair.first], pieces->second()[pair.second]);
    };
  }
  if (asked.min_depth) {
    measure = [&asked, pieces, type = exact_type(asked), depth = group_of(group_name::depths).depth,
               without_depth = std::move(measure)](pairscope::id_pair pair) {
      gap found = without_depth(pair);
      if (found.distance == 0)
        found.depth =
            depth(asked, type, pieces->first()[pair.first], pieces->second()[pair.second]);
      return found;
    };
  }
  if (pieces->is_plain()) return measure;
  return [pieces, measure = std::move(measure)](pairscope::id_pair pair) {
    std::optional<gap> least;
    for (const std::uint32_t first : positions_of(pieces->first(), pair.first)) {
      for (const std::uint32_t second : positions_of(pieces->second(), pair.second)) {
        const gap found = measure({first, second});
        if (!least || found.distance < least->distance || found.depth > least->depth) least = found;
      }
    }
    return least.value();
  };
}

bool gaps_need_index(const question& asked) {
  constexpr std::size_t most_copied_vertices = 256;
  for (const scene* objects : asked.scenes()) {
    for (std::size_t id = 0; objects->kind == object_kind::geometries && id < objects->size();
         ++id) {
      if (objects->numbers_of(id).size() > 2 * most_copied_vertices) return true;
    }
  }
  return false;
}

}  // namespace find_pairs
