#include "find_pairs/read/header.hpp"

#include <algorithm>
#include <map>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

/// When a form is taken, if the user names no kind.
enum class precedence {
  usual,
  in_space,    ///< If there is no usual one. A plane form's columns are among its own.
  with_sizes,  ///< If there is no other, since objects of every kind have a position and a size.
  when_wanted,
};

/// One way to name the columns of a kind.
struct form {
  object_kind kind;
  std::vector<std::string> names;
  std::vector<std::string> third_axis = {};  ///< Columns that would be wrong to ignore unasked.
  precedence rank = precedence::usual;
};

/// The usual form of each kind comes before its others.
const std::vector<form>& forms() {
  using enum object_kind;
  using enum precedence;
  static const std::vector<form> all = {
      {segments, {"x1", "y1", "x2", "y2"}, {"z1", "z2"}},
      {rectangles, {"xmin", "ymin", "xmax", "ymax"}, {"zmin", "zmax"}},
      {boxes, {"xmin", "ymin", "zmin", "xmax", "ymax", "zmax"}},
      {disks, {"x", "y", "r"}, {"z"}},
      {geometries, {"wkt"}},
      {points, {"x", "y"}, {}, when_wanted},
      {capsules, {"x1", "y1", "x2", "y2", "r"}, {}, when_wanted},
      {balls, {"x", "y", "z", "r"}, {}, in_space},
      {triangles, {"x1", "y1", "z1", "x2", "y2", "z2", "x3", "y3", "z3"}, {}, in_space},
      {points3d, {"x", "y", "z"}, {}, when_wanted},
      {capsules3d, {"x1", "y1", "z1", "x2", "y2", "z2", "r"}, {}, when_wanted},
      {rectangles, {"x1", "y1", "x2", "y2"}, {}, when_wanted},
      {boxes, {"x1", "y1", "z1", "x2", "y2", "z2"}, {}, when_wanted},
      {rectangles, {"x", "y", "width", "height"}, {"z"}, with_sizes},
      {points, {"longitude", "latitude"}, {}, when_wanted},
      {disks, {"longitude", "latitude", "r"}, {}, when_wanted},
      {disks, {"x", "y", "diameter"}, {}, when_wanted},
      {balls, {"x", "y", "z", "diameter"}, {}, when_wanted},
      {capsules, {"x1", "y1", "x2", "y2", "width"}, {}, when_wanted},
      {capsules, {"x1", "y1", "x2", "y2", "diameter"}, {}, when_wanted},
      {capsules3d, {"x1", "y1", "z1", "x2", "y2", "z2", "diameter"}, {}, when_wanted},
  };
  return all;
}

const form& usual_form(object_kind kind) {
  const bool is_slanted = kind == object_kind::slanted_segments;
  return *std::ranges::find(forms(), is_slanted ? object_kind::segments : kind, &form::kind);
}

bool applies(const form& candidate, std::optional<object_kind> wanted) {
  return wanted ? candidate.kind == *wanted : candidate.rank != precedence::when_wanted;
}

/// A header's cell: "Min_X (mm)" has the name "xmin" and the unit "mm".
struct heading {
  std::string name;
  std::string unit;
};

std::string without_punctuation(std::string text) {
  std::erase_if(text, [](char byte) {
    return std::string_view(" _-.#()[]").find(byte) != std::string_view::npos;
  });
  return text;
}

heading heading_of(std::string_view cell) {
  static const std::map<std::string, std::string> synonyms = {
      {"minx", "xmin"},     {"miny", "ymin"},      {"minz", "zmin"},   {"maxx", "xmax"},
      {"maxy", "ymax"},     {"maxz", "zmax"},      {"radius", "r"},    {"geometry", "wkt"},
      {"geom", "wkt"},      {"w", "width"},        {"h", "height"},    {"lon", "longitude"},
      {"lng", "longitude"}, {"long", "longitude"}, {"lat", "latitude"}};
  const bool has_unit = cell.ends_with(')') || cell.ends_with(']');
  const std::size_t unit = std::min(has_unit ? cell.find_first_of("([") : cell.size(), cell.size());
  const std::string name = without_punctuation(lower_case(cell.substr(0, unit)));
  const auto synonym = synonyms.find(name);
  return {synonym == synonyms.end() ? name : synonym->second,
          without_punctuation(std::string(cell.substr(unit)))};
}

std::string joined(const std::vector<std::string>& names) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ",") + name;
  return list;
}

class header_row {
 public:
  header_row(std::span<const std::string_view> cells, std::size_t line)
      : cells_(cells), line_(line) {
    for (const std::string_view cell : cells) headings_.push_back(heading_of(cell));
  }

  [[nodiscard]] bool has(const std::string& name) const {
    return std::ranges::count(headings_, name, &heading::name) != 0;
  }

  /// Of several columns for geometry, their contents must tell which it is.
  [[nodiscard]] bool names_all_of(const form& candidate) const {
    if (candidate.kind != object_kind::geometries) return among(candidate.names, false).empty();
    return std::ranges::count(headings_, candidate.names[0], &heading::name) == 1;
  }

  /// Those of the names that the row has, or those that it lacks.
  [[nodiscard]] std::vector<std::string> among(std::vector<std::string> names, bool present) const {
    std::erase_if(names, [&](const std::string& name) { return has(name) != present; });
    return names;
  }

  [[nodiscard]] columns columns_of(const form& chosen) const {
    columns found{
        chosen.kind, {}, chosen.rank == precedence::with_sizes, chosen.names[0] == "longitude"};
    found.has_diameter = facts_of(chosen.kind).has_radius && chosen.names.back() != "r";
    found.advice = advice_beside(chosen);
    for (const std::string& name : chosen.names) found.geometry.push_back(only_column(name));
    require_one_unit(found.geometry);
    return found;
  }

 private:
  /// What the columns that a form leaves out might have been meant for.
  [[nodiscard]] std::string advice_beside(const form& chosen) const {
    const std::string flattening = ", so the objects are flattened into the plane";
    for (const form& other : forms()) {
      const auto is_in_other = [&](const std::string& name) {
        return std::ranges::count(other.names, name) != 0;
      };
      if (other.names.size() > chosen.names.size() && names_all_of(other) &&
          std::ranges::all_of(chosen.names, is_in_other)) {
        return (dimension_of(other.kind) > dimension_of(chosen.kind)
                    ? flattening
                    : ", and the objects are read as " + name_of(chosen.kind)) +
               "; pass --kind " + name_of(other.kind) + " to read " + joined(other.names);
      }
    }
    const bool has_height =
        !among({"z", "z1", "z2", "zmin", "zmax", "altitude", "elevation"}, true).empty();
    return has_height && dimension_of(chosen.kind) == 2 ? flattening : "";
  }

  [[nodiscard]] column only_column(const std::string& name) const {
    if (std::ranges::count(headings_, name, &heading::name) > 1) {
      throw bad_line(line_, "more than one column stands for " + name);
    }
    const auto found = std::ranges::find(headings_, name, &heading::name);
    return {static_cast<std::size_t>(found - headings_.begin()), name};
  }

  void require_one_unit(const std::vector<column>& geometry) const {
    const column* first = nullptr;
    for (const column& next : geometry) {
      if (headings_[next.index].unit.empty()) continue;
      if (first == nullptr) first = &next;
      if (headings_[next.index].unit != headings_[first->index].unit) {
        throw bad_line(line_, "the columns " + excerpt(cells_[first->index]) + " and " +
                                  excerpt(cells_[next.index]) + " are in different units");
      }
    }
  }

  std::span<const std::string_view> cells_;
  std::size_t line_;
  std::vector<heading> headings_;
};

}  // namespace

std::optional<columns> read_header(std::span<const std::string_view> cells, std::size_t line,
                                   std::optional<object_kind> wanted) {
  const header_row row(cells, line);
  const form* chosen = nullptr;
  const form* flattened = nullptr;
  for (const form& candidate : forms()) {
    if (!applies(candidate, wanted) || !row.names_all_of(candidate)) continue;
    if (chosen != nullptr && (wanted || candidate.rank > chosen->rank)) continue;
    if (candidate.rank == precedence::with_sizes && flattened != nullptr) continue;
    if (!wanted && !row.among(candidate.third_axis, true).empty()) {
      flattened = &candidate;
    } else if (chosen == nullptr) {
      chosen = &candidate;
    } else {
      throw bad_line(line, "there are columns for both " + name_of(chosen->kind) + " and " +
                               name_of(candidate.kind) + "; choose with --kind");
    }
  }
  if (chosen != nullptr) return row.columns_of(*chosen);
  if (flattened == nullptr) return std::nullopt;
  const form& pipes = usual_form(object_kind::capsules3d);
  if (row.names_all_of(pipes)) return row.columns_of(pipes);
  const bool has_radius = flattened->kind == object_kind::segments && row.has("r");
  const std::string kind = name_of(has_radius ? object_kind::capsules : flattened->kind);
  throw bad_line(
      line, kind + " are 2D, but the header has " + joined(row.among(flattened->third_axis, true)) +
                "; pass --kind " + kind + " to ignore that, or name the columns of 3D boxes " +
                usual_header(object_kind::boxes) + " or of capsules3d " + joined(pipes.names));
}

std::optional<columns> read_points_header(std::span<const std::string_view> cells,
                                          std::size_t line) {
  const header_row row(cells, line);
  std::optional<columns> found = read_header(cells, line, object_kind::points);
  if (!found) return std::nullopt;
  if (row.has("r") && found->is_in_degrees) {
    throw bad_line(line,
                   "longitude and latitude are in degrees, and a radius seldom is; project the "
                   "centres to x and y in the radius's unit, or pass --kind disks if it is in "
                   "degrees, or --kind points to ignore it");
  }
  if (!row.among({"r", "width", "height"}, true).empty()) return std::nullopt;
  if (row.has("z") && found->is_in_degrees) {
    throw bad_line(line,
                   "points in space need x, y and z in one unit; project the longitude and "
                   "latitude, or pass --kind points to ignore z");
  }
  if (row.has("z") && row.has("diameter"))
    throw bad_line(line, "pass --kind balls to read the diameter, or --kind points3d to ignore it");
  if (row.has("z")) found = read_header(cells, line, object_kind::points3d);
  if (!found) return std::nullopt;
  found->is_last_resort = true;
  return found;
}

bool is_row_of_units(std::span<const std::string_view> cells, std::size_t line,
                     const columns& meaning) {
  constexpr std::string_view units =
      " m mm cm dm km um µm μm nm pm micron microns å Å Å angstrom in inch inches \" ft feet foot "
      "' "
      "yd mi mil mils thou px pixel pixels pt dbu deg degree degrees ° meter meters metre metres "
      "millimeter millimeters millimetre millimetres ";
  std::string first;
  std::string other;
  for (const column& each : meaning.geometry) {
    if (each.index >= cells.size()) return false;
    const std::string unit = without_punctuation(lower_case(cells[each.index]));
    if (unit.empty()) continue;
    if (units.find(" " + unit + " ") == std::string_view::npos) return false;
    if (first.empty()) first = unit;
    if (unit != first) other = unit;
  }
  if (other.empty()) return !first.empty();
  throw bad_line(
      line, "the columns are in different units, " + excerpt(first) + " and " + excerpt(other));
}

std::string plain_heading(std::string_view cell) { return heading_of(cell).name; }

std::optional<std::string> missing_columns(std::span<const std::string_view> cells,
                                           std::optional<object_kind> wanted) {
  const header_row row(cells, 0);
  std::optional<std::string> closest;
  std::size_t most_present = 0;
  for (const form& candidate : forms()) {
    const std::size_t present = row.among(candidate.names, true).size();
    const std::size_t needed = candidate.names.size();
    if (!applies(candidate, wanted) || 2 * present < needed || present == needed) continue;
    if (!closest || (candidate.rank != precedence::usual && present > most_present)) {
      most_present = present;
      closest = joined(row.among(candidate.names, false)) + "; " + name_of(candidate.kind) +
                " need " + joined(candidate.names);
    }
  }
  return closest;
}

columns usual_columns(object_kind kind) {
  columns usual{kind, {}};
  for (const std::string& name : usual_form(kind).names) {
    usual.geometry.push_back({usual.geometry.size(), name});
  }
  return usual;
}

std::string usual_header(object_kind kind) { return joined(usual_form(kind).names); }

}  // namespace find_pairs
