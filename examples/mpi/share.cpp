#include "mpi/share.hpp"

#include <mpi.h>

#include <algorithm>
#include <compare>
#include <filesystem>
#include <fstream>
#include <optional>
#include <stdexcept>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/literal.hpp"
#include "find_pairs/read/rows.hpp"
#include "find_pairs/read/tags.hpp"
#include "find_pairs/read/text.hpp"

namespace {

using find_pairs::bad_line;

/// The sum of the values that lower ranks give.
std::uint64_t sum_below(std::uint64_t value) {
  std::uint64_t with_own = 0;
  MPI_Scan(&value, &with_own, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  return with_own - value;
}

/// Whether the header names a group and layers after the rectangle.
bool has_tags(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot open " + path);
  std::string line;
  std::getline(file, line);
  if (line.ends_with('\r')) line.pop_back();
  if (line == "xmin,ymin,xmax,ymax") return false;
  if (line == "xmin,ymin,xmax,ymax,group,layers") return true;
  throw bad_line(1,
                 "the file must be plain CSV with the header xmin,ymin,xmax,ymax, and perhaps "
                 "group,layers after it");
}

std::string lines_of_share(const std::string& path, int rank, int ranks) {
  const auto size = static_cast<std::streamoff>(std::filesystem::file_size(path));
  std::ifstream file(path, std::ios::binary);
  std::string line;

  // Finishing the line that holds the byte before the share also passes the header.
  std::streamoff at = std::max<std::streamoff>(size * rank / ranks - 1, 0);
  const std::streamoff end = size * (rank + 1) / ranks;
  file.seekg(at);
  std::string text;
  for (bool is_own = false; at < end && std::getline(file, line); is_own = true) {
    if (is_own) text.append(line).push_back('\n');
    at += std::ssize(line) + 1;
  }
  if (file.bad()) throw std::runtime_error("cannot read " + path);
  return text;
}

void append_rectangle(const find_pairs::row_reader& row, find_pairs::scene& objects) {
  std::array<find_pairs::parsed_literal, 4> corners;
  for (std::size_t column = 0; column < corners.size(); ++column) {
    const std::string_view cell = row.cells()[column];
    corners[column] = find_pairs::parse_finite_number(cell);
    if (const char* fault = corners[column].fault) {
      throw bad_line(row.line(), find_pairs::excerpt(cell) + " " + fault);
    }
    objects.append(corners[column]);
  }
  if (std::is_gt(compare(corners[0], corners[2])) || std::is_gt(compare(corners[1], corners[3]))) {
    throw bad_line(row.line(), "the rectangle is inverted");
  }
  objects.end_object(row.line());
}

/// Groups are numbers here, since ranks would have to agree on a numbering of names.
pairscope::object_tag tag_of(const find_pairs::row_reader& row) {
  const auto bits_in = [&](std::string_view cell) {
    const std::optional<std::uint64_t> bits = find_pairs::parse_bits(cell);
    if (bits || cell.empty()) return bits;
    throw bad_line(row.line(), find_pairs::excerpt(cell) + " is not a whole number below 2^64");
  };
  return {bits_in(row.cells()[4]), bits_in(row.cells()[5]).value_or(~std::uint64_t{0})};
}

find_pairs::scene objects_of_share(const std::string& path, int rank, int ranks) {
  const bool tagged = has_tags(path);
  const std::string text = lines_of_share(path, rank, ranks);
  const std::uint64_t first_line = 2 + sum_below(find_pairs::count_line_ends(text));
  find_pairs::scene objects;
  objects.source.name = path;
  for (find_pairs::row_reader row({text, first_line}, {}); row.next();) {
    if (row.cells().size() != (tagged ? 6 : 4)) {
      throw bad_line(row.line(),
                     tagged ? "a row must have six cells" : "a row must have four cells");
    }
    append_rectangle(row, objects);
    objects.tags.push_back(tagged ? tag_of(row) : pairscope::object_tag());
  }
  return objects;
}

}  // namespace

std::vector<record> read_share(const std::string& path, int rank, int ranks) {
  try {
    const find_pairs::scene objects = objects_of_share(path, rank, ranks);
    const std::vector<key> keys = agree_on_keys(objects, rank, ranks);
    const std::uint64_t first_id = sum_below(keys.size() / 4);
    std::vector<record> share;
    share.reserve(keys.size() / 4);
    for (std::size_t at = 0; at < keys.size(); at += 4) {
      share.push_back({{{keys[at], keys[at + 1]}, {keys[at + 2], keys[at + 3]}},
                       first_id + at / 4,
                       objects.tags[at / 4]});
    }
    return share;
  } catch (const bad_line& fault) {
    throw fault.in({path});
  }
}
