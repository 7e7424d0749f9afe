#include <algorithm>
#include <charconv>
#include <string>
#include <vector>

#include "find_pairs/maps/map_file.hpp"
#include "find_pairs/read/bytes.hpp"
#include "find_pairs/read/text.hpp"

// A Shapefile is a `.shp` of shapes, a `.shx` that says where each is, and a `.dbf` of attributes.
// GDAL reads as many features as the shortest of them has.

namespace find_pairs {
namespace {

constexpr std::size_t shape_header = 100;
constexpr std::size_t record_header = 8;  // also the size of an entry in the `.shx`

/// Sizes and offsets are counted in words of two bytes.
std::uint64_t size_at(std::string_view bytes, std::size_t at) {
  return 2 * big_endian(bytes.substr(at, 4));
}

void require_bytes(const map_file& file, const std::string& part, std::uint64_t needed) {
  const std::size_t size = file.parts.at(part).size();
  if (size >= needed) return;
  file.reject("its ." + part + " is cut short: it has " + std::to_string(size) +
              " bytes, and needs " + std::to_string(needed));
}

void require_same_count(const map_file& file, const std::string& part, std::uint64_t records) {
  if (records == file.features) return;
  file.reject("its ." + part + " has " + std::to_string(records) + " records, but its .shx has " +
              std::to_string(file.features.value_or(0)));
}

/// An edit may leave a shape's old record in the file, so records are counted by their numbers.
std::size_t count_shapes(std::string_view shapes) {
  std::vector<std::uint64_t> numbers;
  for (std::uint64_t at = shape_header; at + record_header <= shapes.size();) {
    const std::uint64_t number = big_endian(shapes.substr(at, 4));
    const std::uint64_t size = size_at(shapes, at + 4);
    at += record_header + size;
    if (size == 0 || at > shapes.size()) break;
    numbers.push_back(number);
  }
  std::ranges::sort(numbers);
  return numbers.size() - std::ranges::unique(numbers).size();
}

void inspect_shapes(map_file& file) {
  const std::string_view shapes = file.parts.at("shp");
  const std::string_view entries = file.parts.at("shx");
  require_bytes(file, "shp", shape_header);
  require_bytes(file, "shx", shape_header);
  const std::uint64_t end = std::max<std::uint64_t>(size_at(entries, 24), shape_header);
  const std::uint64_t present =
      (std::min<std::uint64_t>(end, entries.size()) - shape_header) / record_header;
  file.features = present;
  std::uint64_t used = shape_header;
  for (std::size_t at = shape_header; at < shape_header + present * record_header;
       at += record_header) {
    const std::uint64_t size = record_header + size_at(entries, at + 4);
    require_bytes(file, "shp", size_at(entries, at) + size);
    used += size;
  }
  if (const std::size_t held = count_shapes(shapes); held > present)
    require_same_count(file, "shp", held);
  if (used >= shapes.size()) return;
  file.notes.push_back(std::to_string(shapes.size() - used) +
                       " bytes of its .shp belong to no record of its .shx, and are not read");
}

/// GDAL takes a wide column of numbers as doubles, which long ids do not survive. So all columns of
/// numbers are marked as text here.
void inspect_attributes(map_file& file) {
  constexpr std::size_t entry = 32;  // the size of the header's start, and of each column's entry
  require_bytes(file, "dbf", entry);
  std::string& table = file.parts.at("dbf");
  const auto number_at = [&](std::size_t at, std::size_t size) {
    return little_endian(std::string_view(table).substr(at, size));
  };
  const std::uint64_t header = number_at(8, 2);
  const std::uint64_t stated = number_at(4, 4);
  const std::uint64_t width = std::max<std::uint64_t>(number_at(10, 2), 1);
  require_bytes(file, "dbf", header);
  require_same_count(file, "dbf", std::min(stated, (table.size() - header) / width));
  for (std::size_t at = entry; at + entry <= header && table[at] != '\r'; at += entry) {
    const bool holds_numbers = table[at + 11] == 'N' || table[at + 11] == 'F';
    file.number_columns.push_back(holds_numbers);
    if (!holds_numbers) continue;
    table[at + 11] = 'C';
    table[at + 17] = 0;  // its decimals
  }
}

/// A `.cpg` has a name for iconv, or a number of Windows, perhaps after "ANSI" or "OEM".
std::string iconv_name(std::string_view stated) {
  std::string name = lower_case(decoded(std::string(stated)).text);
  name.erase(std::min(name.find_first_of("\r\n"), name.size()));
  std::erase_if(name, [](char byte) { return byte == ' ' || byte == '\0'; });
  for (const std::string_view prefix : {"ansi", "oem"}) {
    if (name.starts_with(prefix)) name.erase(0, prefix.size());
  }
  if (name == "65001" || name == "cp65001" || name == "utf8" || name == "utf-8") return "UTF-8";
  if (name.starts_with("8859"))
    return "ISO-8859-" + name.substr(name.size() > 4 && !is_digit(name[4]) ? 5 : 4);
  if (name.empty() || !std::ranges::all_of(name, is_digit)) return name;
  int number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  return number > 28590 && number <= 28606 ? "ISO-8859-" + std::to_string(number - 28590)
                                           : "CP" + name;
}

}  // namespace

void inspect_shapefile(map_file& file) {
  for (const companion& each : companions_of(file.path))
    file.parts[each.extension] = load(each.path);
  if (!file.parts.contains("shx")) {
    file.reject("a Shapefile must be given as the path of its .shp, with its .shx beside it");
  }
  inspect_shapes(file);
  if (file.parts.contains("dbf")) {
    inspect_attributes(file);
  } else {
    file.notes.emplace_back("there is no .dbf beside it, so its features have no names");
  }
  if (file.parts.contains("cpg")) file.code_page = iconv_name(file.parts.at("cpg"));
  // This is how ArcGIS says that the reference system is unknown.
  if (file.parts.contains("prj") && file.parts.at("prj").starts_with("{B286C06B-"))
    file.parts.erase("prj");
}

}  // namespace find_pairs
