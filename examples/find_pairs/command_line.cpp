#include "find_pairs/command_line.hpp"

#include <algorithm>
#include <cmath>
#include <compare>
#include <limits>

#include <CLI/CLI.hpp>
#include <pairscope/version.hpp>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/code_page.hpp"
#include "find_pairs/read/text.hpp"

namespace find_pairs {
namespace {

constexpr const char* summary = "Lists the pairs of objects that meet inside a window, exactly.";

constexpr const char* footer =
    R"(A file is a saved index, GeoJSON (also a feature to a line), a Shapefile, a
GeoPackage, FlatGeobuf, a mesh, a molecule, or a table whose header says what it
holds. All but the first may be gzipped.
  x1,y1,x2,y2                      segments; with r or width and --kind, capsules
  xmin,ymin,xmax,ymax              rectangles
  x,y,width,height                 rectangles, by their low corner
  xmin,ymin,zmin,xmax,ymax,zmax    boxes
  x,y  or  x,y,r  or  x,y,z,r      points, disks or balls
  x,y,z                            points3d
  x1,y1,z1,x2,y2,z2,r              capsules3d
  x1,y1,z1,x2,y2,z2,x3,y3,z3       triangles
  any column of WKT or hex WKB     points, lines, polygons and collections
  STL, OBJ, PLY, OFF               faces, with the column part
  PDB, mmCIF, GRO, XYZ             atoms, with name, element, residue and chain;
                                   --kind balls gives them van der Waals radii

Pairs are printed as CSV: the objects' positions, counted from 0, and then
their values in an id or name column, if there is one. With --hits, each row is
one object: its position as id, and its name.

Exit codes: 0 done, 1 bad input, 2 bad command line, 3 cannot read or write,
4 out of memory or past a limit.)";

[[noreturn]] void reject(const std::string& cause) { throw failure(exit_code::bad_usage, cause); }

/// The parts between spaces and single commas. A doubled comma leaves an empty one.
std::vector<std::string_view> split_numbers(std::string_view text) {
  const auto skip_spaces = [&] {
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  };
  std::vector<std::string_view> parts;
  for (skip_spaces(); !text.empty(); skip_spaces()) {
    parts.push_back(text.substr(0, text.find_first_of(", ")));
    text.remove_prefix(parts.back().size());
    skip_spaces();
    if (text.starts_with(',')) text.remove_prefix(1);
  }
  return parts;
}

bool is_numbers(std::string_view text) {
  const auto parts = split_numbers(text);
  return !parts.empty() && std::ranges::all_of(parts, [](std::string_view part) {
    return parse_number(part).fault == nullptr;
  });
}

/// Joins the numbers after --window, which a parser would take for flags (-inf) or for FILE.
std::vector<std::string> with_window_joined(const std::vector<std::string>& arguments) {
  std::vector<std::string> joined;
  bool in_window = false;
  for (const std::string& argument : arguments) {
    if (in_window && is_numbers(argument)) {
      joined.back() += (joined.back() == "--window" ? "=" : " ") + argument;
    } else {
      joined.push_back(argument);
      in_window = argument == "--window";
    }
  }
  return joined;
}

const CLI::Option* option_named(const CLI::App& app, const std::string& name) {
  return name.starts_with('-') ? app.get_option_no_throw(name) : nullptr;
}

/// The parser would fill a missing value with the next argument, which may be the user's file.
void require_values(const CLI::App& app, const std::vector<std::string>& arguments) {
  for (std::size_t at = 0; at < arguments.size() && arguments[at] != "--"; ++at) {
    const std::string& argument = arguments[at];
    const std::string name = argument.substr(0, argument.find('='));
    const CLI::Option* option = option_named(app, name);
    if (option == nullptr) continue;
    if (argument == name + "=") reject(name + " has an empty value");
    if (argument != name || option->get_items_expected_min() == 0) continue;
    if (++at == arguments.size()) reject(name + " needs a value");
    const std::string& value = arguments[at];
    if (value.empty()) reject(name + " has an empty value");
    if (option_named(app, value.substr(0, value.find('='))) != nullptr) {
      reject(name + " needs a value before " + excerpt(value));
    }
  }
}

literal parse_length(const std::string& flag, const std::string& text) {
  const parsed_literal gap = parse_finite_number(text);
  if (gap.fault != nullptr) reject(flag + ": " + excerpt(text) + " " + gap.fault);
  if (gap.written.negative) reject(flag + " must not be negative");
  return {gap.value, gap.written};
}

/// Two or three lengths stand for vectors along the axes.
std::vector<literal> parse_periodic_cell(const std::string& text) {
  if (text == "file") return {};
  const std::vector<std::string_view> parts = split_numbers(text);
  const std::size_t count = parts.size();
  const bool are_lengths = count == 2 || count == 3;
  if (!are_lengths && count != 4 && count != 9) {
    reject(
        "--cell needs 2 or 3 lengths, 4 or 9 numbers for its vectors, or the word file, but has " +
        excerpt(text));
  }
  std::vector<literal> vectors(are_lengths ? count * count : count);
  for (std::size_t at = 0; at < count; ++at) {
    const parsed_literal part = parse_finite_number(parts[at]);
    if (part.fault != nullptr) reject("--cell: " + excerpt(parts[at]) + " " + part.fault);
    if (are_lengths && part.written.negative) reject("--cell: a length must not be negative");
    vectors[are_lengths ? at * (count + 1) : at] = {part.value, part.written};
  }
  return vectors;
}

object_kind parse_kind(const std::string& name) {
  if (name == "polygons") return object_kind::geometries;
  std::string known;
  for (const object_kind kind : named_kinds) {
    if (name == name_of(kind)) return kind;
    known += (known.empty() ? "" : ", ") + name_of(kind);
  }
  reject("--kind: " + excerpt(name) + " is not one of " + known);
}

/// Bytes, or a number and then K, M, G or T for powers of 1024.
std::size_t parse_memory_limit(const std::string& text) {
  std::string size = lower_case(text);
  if (size.ends_with('b')) size.pop_back();
  const std::size_t unit =
      size.empty() ? std::string::npos : std::string_view("kmgt").find(size.back());
  if (unit != std::string::npos) size.pop_back();
  const parsed_literal parsed = parse_finite_number(size);
  const number value = parsed.value;
  if (parsed.fault != nullptr || value.nearest <= 0) {
    reject("--memory-limit: " + excerpt(text) + " is not a size such as 500M or 16G");
  }
  const double bytes =
      std::ldexp(value.nearest, unit == std::string::npos ? 0 : 10 * static_cast<int>(unit + 1));
  constexpr std::size_t most = std::numeric_limits<std::size_t>::max();
  return bytes < static_cast<double>(most) ? static_cast<std::size_t>(bytes) : most;
}

void require_usable_files(const command& given) {
  if (given.against && !given.file) reject("--against needs a FILE to set it against");
  if (given.file == "-" && given.against == "-") reject("standard input can be read only once");
  if (given.svg == "-") reject("--svg needs the name of a file");
  if (given.save == "-") reject("--save needs the name of a file");
}

void declare_options(CLI::App& app, command& given) {
  const auto add = [&](const std::string& name, const std::string& value, const std::string& help,
                       const std::function<void(const std::string&)>& take) {
    return app.add_option_function<std::string>(name, take, help)->option_text(value);
  };
  add("FILE", " ", "The objects; - is standard input. Without it, a built-in scene.",
      [&](const std::string& path) { given.file = path; });
  add("--window", "X0,Y0,X1,Y1", "Low corner, then high; six numbers in 3D. Default: everywhere.",
      [&](const std::string& text) { given.window = parse_window(text); });
  app.add_flag_callback(
      "--no-touching", [&] { given.touching = false; }, "Objects that only touch are not a pair.");
  add("--clearance", "GAP", "Objects within this gap are a pair too.",
      [&](const std::string& text) { given.clearance = parse_length("--clearance", text); });
  add("--clearance-column", "COLUMN", "Each object's own clearance. A pair takes the greater.",
      [&](const std::string& name) { given.reading.clearance_heading = name; });
  add("--min-depth", "DEPTH", "Only pairs that overlap by more than this, which may be 0.",
      [&](const std::string& text) { given.min_depth = parse_length("--min-depth", text); });
  CLI::Option* const cell =
      add("--cell", "A,B,C", "Space repeats: a cell's lengths, its vectors, or the word file.",
          [&](const std::string& text) { given.cell = parse_periodic_cell(text); });
  CLI::Option* const against =
      add("--against", "FILE2", "Only pairs with one object from each file.",
          [&](const std::string& path) { given.against = path; });
  CLI::Option* const group =
      add("--group", "COLUMN", "Objects with the same text there are no pair.",
          [&](const std::string& name) { given.tags.group = name; });
  CLI::Option* const layer =
      add("--layer", "COLUMN", "Only objects that share a layer there, as in top+inner.",
          [&](const std::string& name) { given.tags.layer = name; });
  CLI::Option* const mask =
      add("--layer-mask", "COLUMN", "The same, where the column holds a bit mask.",
          [&](const std::string& name) { given.tags.layer_mask = name; })
          ->excludes(layer);
  add("--hits", "WKT", "List the objects that this geometry hits, in place of pairs.",
      [&](const std::string& text) { given.hits = text; })
      ->excludes(against, group, layer, mask);
  CLI::Option* const gaps =
      app.add_flag("--gaps", given.gaps, "Add each pair's distance, and where it is least.");
  CLI::Option* const by_group =
      app.add_flag("--by-group", given.by_group, "List each two groups that meet, with one pair.")
          ->excludes(gaps, "--hits");
  app.add_flag("--clusters", given.clusters,
               "List each object with the first that pairs link it to.")
      ->excludes(gaps, by_group, "--hits");
  app.add_flag("--count", given.count, "Print only the number of pairs, or of clusters.")
      ->excludes(gaps);
  add("--svg", "OUT", "Also draw the objects, the window and the overlaps.",
      [&](const std::string& path) { given.svg = path; });
  add("--save", "OUT", "Also save the index, which can then be given as FILE.",
      [&](const std::string& path) { given.save = path; });
  app.add_flag("--trust", given.trust, "Open a saved index without checking its bytes.");
  app.add_flag("--strict", given.strict, "Refuse polygons that are not valid.");
  app.add_flag("--skip-invalid", given.reading.skip_invalid,
               "Skip rows that cannot be read. They keep their positions.");
  add("--name", "COLUMN", "The objects' names, if they are not under id or name.",
      [&](const std::string& name) { given.reading.name_heading = name; });
  app.add_flag("--raw-names", given.raw_names, "Print no apostrophe before names like -5 or =A.");
  add("--file-layer", "NAME", "The layer to read, if FILE has several.",
      [&](const std::string& name) { given.reading.layer.name = name; });
  add("--against-layer", "NAME", "The same for FILE2.", [&](const std::string& name) {
    given.against_layer.name = name;
  })->needs(against);
  CLI::Option* const geometry =
      add("--geometry", "COLUMN", "The column of geometries, if a table has several.",
          [&](const std::string& name) { given.reading.geometry_heading = name; });
  add("--kind", "KIND", "What a table holds, if unclear: rectangles, capsules and so on.",
      [&](const std::string& name) { given.reading.kind = parse_kind(name); })
      ->excludes(geometry);
  add("--decimal", "MARK", "point or comma: the files' decimal mark, if unclear.",
      [&](const std::string& name) {
        given.reading.decimal = name == "point" ? decimal_mark::point : decimal_mark::comma;
      })
      ->check(CLI::IsMember({"point", "comma"}));
  add("--encoding", "NAME", "The files' code page, such as windows-1251 or cp932.",
      [&](const std::string& name) {
        const code_page known(name);
        given.reading.encoding = name;
      });
  add("--memory-limit", "SIZE", "What the search may take, such as 500M or 16G.",
      [&](const std::string& text) { given.memory_limit = parse_memory_limit(text); });
  app.add_flag("--explain", given.explain, "Engine, instruction set and work, on standard error.");
  // The help would otherwise list what each of these excludes.
  for (const char* flag : {"--gaps", "--by-group", "--clusters", "--count", "--explain"})
    app.get_option(flag)->option_text(" ");
  // No index is periodic.
  cell->excludes("--window", "--hits", "--save", "--explain");
  app.set_version_flag("--version", "find_pairs " PAIRSCOPE_VERSION_STRING);
}

flag_values index_flags_of(const CLI::App& app) {
  flag_values given;
  for (const char* flag :
       {"--no-touching", "--clearance", "--clearance-column", "--against", "--group", "--layer",
        "--layer-mask", "--strict", "--skip-invalid", "--name", "--file-layer", "--against-layer",
        "--geometry", "--kind", "--decimal", "--encoding"}) {
    const CLI::Option& option = *app.get_option(flag);
    if (option.count() > 0)
      given[flag] = option.get_items_expected_min() > 0 ? option.results().back() : "";
  }
  return given;
}

std::string as_typed(const std::string& flag, const std::string& value) {
  return value.empty() ? flag : flag + " " + value;
}

}  // namespace

std::vector<literal> parse_window(std::string_view text) {
  std::vector<literal> corners;
  for (const std::string_view part : split_numbers(text)) {
    const parsed_literal bound = parse_number(part);
    if (bound.fault != nullptr) reject("--window: " + excerpt(part) + " " + bound.fault);
    corners.push_back({bound.value, bound.written});
  }
  if (corners.size() != 4 && corners.size() != 6) {
    reject("--window needs 4 numbers, or 6 in 3D, but has " + std::to_string(corners.size()));
  }
  const std::size_t dimension = corners.size() / 2;
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    if (std::is_gt(compare(corners[axis], corners[dimension + axis]))) {
      reject(std::string("--window is inverted in ") + "xyz"[axis] +
             "; give the low corner, then the high one");
    }
  }
  return corners;
}

void require_agreeing_flags(const command& given) {
  const auto has = [&](const char* flag) { return given.index_flags.contains(flag); };
  if (given.by_group && !has("--group")) reject("--by-group needs --group, which names the groups");
  if (given.clusters && has("--against"))
    reject("--clusters is for the objects of one file, and does not go with --against");
  for (const char* flag : {"--clearance", "--clearance-column"}) {
    if (given.min_depth && has(flag))
      reject(std::string("--min-depth is for objects that overlap, and does not go with ") + flag);
  }
}

std::variant<command, std::string> parse_command_line(const std::vector<std::string>& arguments) {
  command given;
  CLI::App app(summary, "find_pairs");
  app.footer(footer);
  app.get_formatter()->column_width(24);
  declare_options(app, given);
  require_values(app, arguments);
  std::vector<std::string> last_first = with_window_joined(arguments);
  std::ranges::reverse(last_first);
  try {
    app.parse(last_first);
  } catch (const CLI::CallForHelp&) {
    return app.help();
  } catch (const CLI::CallForVersion& version) {
    return std::string(version.what()) + "\n";
  } catch (const CLI::ParseError& error) {
    reject(std::string(error.what()) + "; see --help");
  }
  require_usable_files(given);
  given.index_flags = index_flags_of(app);
  return given;
}

command with_saved_flags(command given, const flag_values& saved) {
  const literal clearance = saved.contains("--clearance")
                                ? parse_length("--clearance", saved.at("--clearance"))
                                : literal();
  for (const auto& [flag, value] : given.index_flags) {
    const auto own = saved.find(flag);
    const bool agrees = flag == "--clearance" ? std::is_eq(compare(given.clearance, clearance))
                                              : own != saved.end() && own->second == value;
    if (agrees) continue;
    reject(as_typed(flag, value) + " contradicts " + given.file.value_or("") +
           ", which was saved " +
           (own != saved.end() ? "with " + as_typed(flag, own->second) : "without " + flag));
  }
  given.index_flags = saved;
  given.clearance = clearance;
  given.touching = !saved.contains("--no-touching");
  given.strict = saved.contains("--strict");
  given.reading.skip_invalid = saved.contains("--skip-invalid");
  return given;
}

}  // namespace find_pairs
