#include <algorithm>
#include <string>

#include "find_pairs/maps/map_file.hpp"
#include "find_pairs/read/bytes.hpp"

// FlatGeobuf is a header, perhaps a tree, and features, each after its length. GDAL takes the end
// of the file for the end of the features, and reads no more of them than the header states.

namespace find_pairs {
namespace {

std::uint64_t flat_number(const map_file& file, std::uint64_t at, std::size_t size) {
  const std::string_view bytes = file.parts.at("fgb");
  if (at > bytes.size() || size > bytes.size() - at) file.reject("it is damaged or cut short");
  return little_endian(bytes.substr(at, size));
}

/// A field of the header, which is a FlatBuffers table: it points back to a list of its fields'
/// offsets, where a field that has its default value is left out.
std::uint64_t header_field(const map_file& file, std::uint64_t field, std::size_t size,
                           std::uint64_t if_absent) {
  const std::uint64_t table = 12 + flat_number(file, 12, 4);
  const auto back = static_cast<std::int32_t>(flat_number(file, table, 4));
  const std::uint64_t offsets = table - static_cast<std::uint64_t>(back);
  const std::uint64_t entry = 4 + 2 * field;
  const std::uint64_t offset =
      entry < flat_number(file, offsets, 2) ? flat_number(file, offsets + entry, 2) : 0;
  return offset == 0 ? if_absent : flat_number(file, table + offset, size);
}

std::uint64_t tree_bytes(std::uint64_t leaves, std::uint64_t fan_out) {
  constexpr std::uint64_t node_bytes = 40;
  if (leaves == 0 || fan_out == 0) return 0;
  fan_out = std::max<std::uint64_t>(fan_out, 2);
  std::uint64_t nodes = leaves;
  std::uint64_t level = leaves;
  do {
    level = (level + fan_out - 1) / fan_out;
    nodes += level;
  } while (level > 1);
  return node_bytes * nodes;
}

}  // namespace

void inspect_flatgeobuf(map_file& file) {
  const std::size_t size = file.parts.at("fgb").size();
  const std::uint64_t stated = header_field(file, 8, 8, 0);  // 0 if the writer did not know it
  std::uint64_t at =
      12 + flat_number(file, 8, 4) +
      tree_bytes(std::min<std::uint64_t>(stated, size), header_field(file, 9, 2, 16));
  std::uint64_t whole = 0;
  while (at + 4 <= size && (at += 4 + flat_number(file, at, 4)) <= size) ++whole;
  if (stated != 0 && stated != whole) {
    file.reject("it is damaged or cut short: its header states " + std::to_string(stated) +
                " features, and it has " + std::to_string(whole));
  }
  if (at != size)
    file.reject("it is damaged or cut short after " + std::to_string(whole) + " features");
  if (stated == 0 && whole > 0) {
    file.notes.emplace_back(
        "it does not state its number of features, so a cut between two cannot be seen");
  }
  file.features = whole;
}

}  // namespace find_pairs
