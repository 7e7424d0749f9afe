#include "find_pairs/search/screen.hpp"

#include <algorithm>
#include <optional>

#include "find_pairs/read/tasks.hpp"
#include "find_pairs/read/text.hpp"
#include "find_pairs/search/coordinate_type.hpp"
#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {
namespace {

using fault = std::optional<std::string>;

bool has_negative_radius(object_kind kind, std::span<const number> numbers) {
  return facts_of(kind).has_radius && numbers.back().nearest < 0;
}

/// The first axis on which a box's low end is above its high one.
inline std::optional<std::size_t> inverted_axis(object_kind kind, std::span<const number> numbers) {
  if (kind != object_kind::rectangles && kind != object_kind::boxes) return std::nullopt;
  const std::size_t dimension = numbers.size() / 2;
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    if (!(numbers[axis] <= numbers[dimension + axis])) return axis;
  }
  return std::nullopt;
}

fault fault_in_numbers(object_kind kind, std::span<const number> numbers) {
  if (has_negative_radius(kind, numbers)) return "has a negative radius";
  const std::optional<std::size_t> axis = inverted_axis(kind, numbers);
  if (!axis) return std::nullopt;
  return std::string("is an inverted box: its low ") + "xyz"[*axis] + " is above its high one";
}

std::size_t first_with_faulty_numbers(const scene& objects) {
  return first_position(objects.size(), [&objects, kind = objects.kind](std::size_t id) {
    const std::span<const number> numbers = objects.numbers_of(id);
    return !numbers.empty() && (has_negative_radius(kind, numbers) || inverted_axis(kind, numbers));
  });
}

/// For the rings of one polygon or multi-polygon.
fault fault_in_rings(const scene& objects, coordinate_type type, std::span<const chain> rings) {
  for (const chain& ring : rings) {
    const auto numbers = objects.numbers_of(ring);
    if (!std::ranges::equal(numbers.first(2), numbers.last(2))) {
      return "has a ring that does not end at its first vertex";
    }
  }
  return group_of(group_name::shapes).fault_in_rings(objects, type, rings);
}

/// The chains of a collection's first member, or all those of another geometry.
std::span<const chain> first_member(std::span<const chain> chains) {
  const auto next = std::ranges::find_if(chains.subspan(1), [](const chain& run) {
    return run.role == chain_role::line || run.role == chain_role::shell;
  });
  return {chains.begin(), next};
}

std::string described(const scene& objects, std::size_t id) {
  const bool has_label = !objects.label_of(id).empty();
  const bool has_line = objects.source.unit == "line";
  return "object " + std::to_string(id) + (has_label ? " " + excerpt(objects.label_of(id)) : "") +
         (has_line ? " on line " + std::to_string(objects.objects[id].line) : "");
}

/// Such as "3, 7-9". Each id is named, since an answer without these objects may be incomplete.
std::string as_ranges(std::vector<std::size_t> ids) {
  std::ranges::sort(ids);
  std::string text;
  for (std::size_t first = 0, last = 0; first < ids.size(); first = ++last) {
    while (last + 1 < ids.size() && ids[last + 1] == ids[last] + 1) ++last;
    text += (first == 0 ? "" : ", ") + std::to_string(ids[first]);
    if (last > first) text += "-" + std::to_string(ids[last]);
  }
  return text;
}

bool has_rings(const question& asked) {
  return !asked.first.chains.empty() || !asked.second().chains.empty();
}

class screener {
 public:
  screener(question& asked, screening rules)
      : asked_(asked),
        rules_(rules),
        type_(has_rings(asked) ? exact_type(asked) : coordinate_type::doubles) {}

  void screen(scene& objects, std::vector<std::string>& notes) {
    tally drawn;
    const bool is_geometry = objects.kind == object_kind::geometries;
    for (std::size_t id = is_geometry ? 0 : first_with_faulty_numbers(objects); id < objects.size();
         ++id) {
      if (objects.numbers_of(id).empty()) continue;
      const fault found = is_geometry ? fault_in_members(objects, objects.chains_of(id))
                                      : fault_in_numbers(objects.kind, objects.numbers_of(id));
      if (!found) continue;
      if (is_geometry && !rules_.strict) {
        drawn.add(id, *found);
        asked_.has_only_valid_polygons = false;
      } else if (rules_.skip_invalid) {
        objects.skip(id, "the object " + *found);
      } else {
        throw bad_line(objects.objects[id].line, "the object " + *found).in(objects.source);
      }
    }
    if (!drawn.ids.empty()) notes.push_back(note_on_drawn(objects, drawn));
    if (!objects.skipped.ids.empty()) notes.push_back(note_on_skipped(objects));
  }

 private:
  /// The members of a collection may overlap, so each is checked alone.
  fault fault_in_members(const scene& objects, std::span<const chain> chains) {
    for (std::span<const chain> rest = chains; !rest.empty();) {
      const std::span<const chain> member = first_member(rest);
      rest = rest.subspan(member.size());
      if (member.front().role == chain_role::line) continue;
      if (member.size() != chains.size()) asked_.has_only_valid_polygons = false;
      if (fault found = fault_in_rings(objects, type_, member)) return found;
    }
    return std::nullopt;
  }

  static std::string note_on_drawn(const scene& objects, const tally& drawn) {
    const std::size_t count = drawn.ids.size();
    return objects.source.name + ": " + std::to_string(count) +
           (count == 1 ? " polygon is not valid, and is taken as drawn: "
                       : " polygons are not valid, and are taken as drawn; the first, ") +
           described(objects, drawn.first_id) + (count == 1 ? " " : ", ") + drawn.first_cause +
           "; --strict refuses such polygons";
  }

  static std::string note_on_skipped(const scene& objects) {
    const tally& skipped = objects.skipped;
    const std::size_t count = skipped.ids.size();
    return objects.source.name + ": skipped " + std::to_string(count) +
           (count == 1 ? " row, "
                       : " rows, the objects " + as_ranges(skipped.ids) + "; the first is ") +
           described(objects, skipped.first_id) + ": " + skipped.first_cause;
  }

  question& asked_;
  screening rules_;
  coordinate_type type_;
};

}  // namespace

std::vector<std::string> screen(question& asked, screening rules) {
  std::vector<std::string> notes;
  screener checks(asked, rules);
  for (scene* objects : asked.scenes()) checks.screen(*objects, notes);
  return notes;
}

}  // namespace find_pairs
