#include "mpi/share.hpp"

#include <mpi.h>

#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "find_pairs/failure.hpp"
#include "find_pairs/read/number.hpp"
#include "find_pairs/read/rows.hpp"
#include "find_pairs/read/text.hpp"

namespace {

using find_pairs::bad_line;

/// The sum of the values that lower ranks give.
std::uint64_t sum_below(std::uint64_t value) {
  std::uint64_t with_own = 0;
  MPI_Scan(&value, &with_own, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  return with_own - value;
}

std::string lines_of_share(const std::string& path, int rank, int ranks) {
  const auto size = static_cast<std::streamoff>(std::filesystem::file_size(path));
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot open " + path);
  std::string line;
  std::getline(file, line);
  if (line != "xmin,ymin,xmax,ymax" && line != "xmin,ymin,xmax,ymax\r") {
    throw bad_line(1, "the file must be plain CSV with the header xmin,ymin,xmax,ymax");
  }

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

rectangle rectangle_of(const find_pairs::row_reader& row) {
  if (row.cells().size() != 4) throw bad_line(row.line(), "a row must have four cells");
  const auto number_at = [&](std::size_t column) {
    const std::string_view cell = row.cells()[column];
    const auto [value, fault] = find_pairs::parse_finite_number(cell);
    if (fault == nullptr && find_pairs::fits<double>(value)) return value.nearest;
    throw bad_line(row.line(),
                   find_pairs::excerpt(cell) + " " +
                       (fault != nullptr ? fault : "is an integer that no double holds"));
  };
  const rectangle bounds{{number_at(0), number_at(1)}, {number_at(2), number_at(3)}};
  if (bounds.lo[0] > bounds.hi[0] || bounds.lo[1] > bounds.hi[1]) {
    throw bad_line(row.line(), "the rectangle is inverted");
  }
  return bounds;
}

}  // namespace

std::vector<record> read_share(const std::string& path, int rank, int ranks) {
  try {
    const std::string text = lines_of_share(path, rank, ranks);
    const std::uint64_t first_line = 2 + sum_below(find_pairs::count_line_ends(text));
    std::vector<record> share;
    for (find_pairs::row_reader row({text, first_line}, {}); row.next();) {
      share.push_back({rectangle_of(row), share.size()});
    }
    const std::uint64_t first_id = sum_below(share.size());
    for (record& each : share) each.id += first_id;
    return share;
  } catch (const bad_line& fault) {
    throw fault.in(path);
  }
}
