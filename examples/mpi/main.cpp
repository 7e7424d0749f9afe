// All pairs of rectangles in a file that is too large for one machine. See docs/tiles.md.
//
//   mpirun -n 4 mpi_pairs FILE [PREFIX]

#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/rectangle_index.hpp>

#include "engines/aligned.hpp"
#include "mpi/share.hpp"
#include "mpi/tiles.hpp"

namespace {

using point = boost::geometry::model::point<key, 2, boost::geometry::cs::cartesian>;
using box = boost::geometry::model::box<point>;

box box_of(const rectangle& bounds) {
  return {{bounds.lo[0], bounds.lo[1]}, {bounds.hi[0], bounds.hi[1]}};
}

std::uint64_t sum_over_ranks(std::uint64_t value) {
  std::uint64_t sum = 0;
  MPI_Allreduce(&value, &sum, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  return sum;
}

std::string list_name(const std::string& prefix, int rank) {
  return prefix + std::to_string(rank) + ".csv";
}

/// A list must be neither the input nor another rank's list, by any spelling or link.
void require_own_list(const std::string& path, const std::string& prefix, int rank) {
  const std::string own = list_name(prefix, rank);
  for (int other = -1; other < rank; ++other) {
    const std::string name = other < 0 ? path : list_name(prefix, other);
    std::error_code missing;
    if (std::filesystem::equivalent(own, name, missing)) {
      throw std::invalid_argument(std::string(own).append(" would overwrite ").append(name));
    }
  }
}

void find_all_pairs(const std::string& path, const std::optional<std::string>& prefix) {
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  if (prefix) require_own_list(path, *prefix, rank);
  std::vector<record> records = read_share(path, rank, ranks);
  const std::uint64_t objects = sum_over_ranks(records.size());
  const std::vector<rectangle> tiles = agree_on_tiles(records, ranks);
  records = send_to_tiles(records, tiles);
  std::vector<pairscope::object_tag> tags(records.size());
  std::ranges::transform(records, tags.begin(), &record::tag);
  const pairscope::rectangle_index index(records, {.tags = tags},
                                         [](const record& each) { return box_of(each.bounds); });

  std::ofstream list;
  if (prefix) list.open(list_name(*prefix, rank));
  std::uint64_t pairs = 0;
  std::uint64_t checksum = 0;
  const box tile = box_of(tiles[static_cast<std::size_t>(rank)]);
  index.for_each_owned_pair(tile, [&](std::uint32_t first, std::uint32_t second) {
    ++pairs;
    checksum += records[first].id * objects + records[second].id;
    if (prefix) list << records[first].id << ',' << records[second].id << '\n';
  });
  if (prefix && !list.flush()) throw std::runtime_error("cannot write " + list_name(*prefix, rank));

  std::cerr << "rank " + std::to_string(rank) + " holds " + std::to_string(records.size()) +
                   " objects and owns " + std::to_string(pairs) + " pairs\n";
  pairs = sum_over_ranks(pairs);
  checksum = sum_over_ranks(checksum);
  if (rank == 0) std::cout << "pairs " << pairs << " checksum " << checksum << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  try {
    if (argc != 2 && argc != 3) throw std::invalid_argument("usage: mpi_pairs FILE [PREFIX]");
    find_all_pairs(argv[1], argc == 3 ? std::optional<std::string>(argv[2]) : std::nullopt);
  } catch (const std::exception& error) {
    std::cerr << "mpi_pairs: " + std::string(error.what()) + "\n";
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
}
