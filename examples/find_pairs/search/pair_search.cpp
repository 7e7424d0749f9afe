#include "find_pairs/search/pair_search.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "find_pairs/search/batched_search.hpp"
#include "find_pairs/search/engine_group.hpp"
#include "find_pairs/search/wide_clearance.hpp"

namespace find_pairs {
namespace {

/// Whether all but one box in a hundred are within a factor of four of a cube.
bool mostly_fat(const question& asked) {
  std::size_t boxes = 0;
  std::size_t thin = 0;
  for (const scene* objects : asked.scenes()) {
    for (std::size_t id = 0; id < objects->size(); ++id) {
      const auto corners = objects->numbers_of(id);
      if (corners.empty()) continue;
      ++boxes;
      const auto side = [&](std::size_t axis) {
        return corners[3 + axis].nearest - corners[axis].nearest + asked.clearance.nearest;
      };
      const auto [shortest, longest] = std::minmax({side(0), side(1), side(2)});
      if (longest > 4 * shortest) ++thin;
    }
  }
  return 100 * thin <= boxes;
}

engine_choice engine_for(const question& asked, bool needs_index) {
  using enum object_kind;
  const auto holds_only = [&](object_kind one, object_kind other) {
    return std::ranges::all_of(asked.scenes(), [&](const scene* objects) {
      return objects->kind == one || objects->kind == other;
    });
  };
  if (holds_only(disks, points)) return engine_choice::disks;
  if (holds_only(balls, points3d)) return engine_choice::balls;
  if (!asked.is_aligned())
    return asked.dimension() == 2 ? engine_choice::plane_shapes : engine_choice::solids;
  if (asked.first.kind == segments) return engine_choice::segments;
  if (asked.first.kind == rectangles) return engine_choice::rectangles;
  return needs_index && mostly_fat(asked) ? engine_choice::fat_boxes : engine_choice::boxes;
}

/// The `keep` for --min-depth. It refers to the question.
std::function<bool(std::uint32_t, std::uint32_t)> depth_rule(const question& asked,
                                                             coordinate_type type) {
  return [&asked, type, is_deep = group_of(group_name::depths).is_deep,
          pieces = std::make_shared<const piece_list>(asked)](std::uint32_t first,
                                                              std::uint32_t second) {
    return is_deep(asked, type, pieces->first()[first], pieces->second()[second]);
  };
}

}  // namespace

void pair_search::save(const std::string& /*path*/,
                       std::span<const pairscope::attachment> /*more*/) const {
  throw std::logic_error("only an index can be saved");
}

std::uint64_t pair_search::count() const {
  return pieces_.has_split_objects() ? count_by_listing() : count_of_pieces();
}

std::uint64_t pair_search::count_by_listing() const {
  std::uint64_t pairs = 0;
  for_each_pair([&](pairscope::id_pair /*pair*/) { return ++pairs != 0; });
  return pairs;
}

std::unique_ptr<pair_search> prepare_search(const question& asked, pairscope::options settings,
                                            const index_plan& wanted) {
  if (asked.has_batches()) return search_in_batches(asked, settings, wanted.needs_index);
  if (!fits<double>(asked.clearance)) {
    return prepare_search(with_grown_objects(asked), settings, wanted);
  }
  settings.touching = asked.touching;
  settings.clearance = asked.clearance.nearest;
  settings.strict_polygons = asked.has_only_valid_polygons;
  index_plan plan{engine_for(asked, wanted.needs_index), exact_type(asked)};
  if (plan.engine == wanted.engine && plan.type == wanted.type) plan.file = wanted.file;
  if (asked.min_depth) settings.keep = depth_rule(asked, plan.type);
  // `one_pass` is given horizontal and vertical segments as boxes, so that they grow along each
  // axis. But a flat box has no interior.
  const bool are_open_segments =
      plan.engine == engine_choice::segments && !asked.touching && settings.clearance == 0;
  plan.needs_index = wanted.needs_index || are_open_segments;
  return follow_plan(asked, plan, settings);
}

std::unique_ptr<pair_search> prepare_search(question&& asked, const pairscope::options& settings,
                                            const index_plan& wanted) {
  auto own = std::make_unique<const question>(std::move(asked));
  std::unique_ptr<pair_search> search = prepare_search(*own, settings, wanted);
  const bool refers_to_it = !search->plan().needs_index || own->min_depth;
  if (refers_to_it && !search->own_question) search->own_question = std::move(own);
  return search;
}

std::unique_ptr<pair_search> follow_plan(const question& asked, const index_plan& plan,
                                         const pairscope::options& settings) {
  const auto usual = static_cast<group_name>(static_cast<int>(plan.engine) / 2);
  return group_of(asked.cell.empty() ? usual : group_name::periodic).index(asked, plan, settings);
}

}  // namespace find_pairs
