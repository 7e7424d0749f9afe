#include "mpi/tiles.hpp"

#include <mpi.h>

#include <algorithm>
#include <limits>
#include <span>
#include <stdexcept>

namespace {

/// Records for each rank, laid end to end as MPI takes them.
struct parcels {
  std::vector<int> counts;
  std::vector<int> offsets;
  std::vector<record> records;
};

int as_count(std::size_t size) {
  if (size > std::numeric_limits<int>::max()) throw std::length_error("too few ranks for the file");
  return static_cast<int>(size);
}

/// Gives each rank its parcel, and returns what all ranks gave this one.
std::vector<record> deliver(const parcels& sent) {
  parcels received{sent.counts, {}, {}};
  MPI_Alltoall(sent.counts.data(), 1, MPI_INT, received.counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::size_t total = 0;
  for (const int count : received.counts) {
    received.offsets.push_back(as_count(total));
    total += static_cast<std::size_t>(count);
  }
  received.records.resize(total);

  MPI_Datatype type{};
  MPI_Type_contiguous(sizeof(record), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Alltoallv(sent.records.data(), sent.counts.data(), sent.offsets.data(), type,
                received.records.data(), received.counts.data(), received.offsets.data(), type,
                MPI_COMM_WORLD);
  MPI_Type_free(&type);
  return std::move(received.records);
}

/// Cuts the region across the sample's longer side, in proportion to the ranks on each side.
void cut(const rectangle& region, std::span<record> sample, std::span<rectangle> tiles) {
  if (tiles.size() == 1) {
    tiles.front() = region;
    return;
  }
  const std::size_t low_tiles = tiles.size() / 2;
  const std::size_t low_records = sample.size() * low_tiles / tiles.size();
  rectangle low = region;
  rectangle high = region;
  if (sample.empty()) {
    low.hi[0] = low.lo[0];
  } else {
    const auto along = [](std::size_t axis) {
      return [axis](const record& each) { return each.bounds.lo[axis]; };
    };
    const auto spread = [&](std::size_t axis) {
      const auto [least, most] = std::ranges::minmax(sample, {}, along(axis));
      return most.bounds.lo[axis] - least.bounds.lo[axis];
    };
    const std::size_t axis = spread(0) >= spread(1) ? 0 : 1;
    std::ranges::sort(sample, {}, along(axis));
    low.hi[axis] = high.lo[axis] = sample[low_records].bounds.lo[axis];
  }
  cut(low, sample.first(low_records), tiles.first(low_tiles));
  cut(high, sample.subspan(low_records), tiles.subspan(low_tiles));
}

bool meets_half_open(const rectangle& object, const rectangle& tile) {
  return object.lo[0] < tile.hi[0] && tile.lo[0] <= object.hi[0] && object.lo[1] < tile.hi[1] &&
         tile.lo[1] <= object.hi[1];
}

}  // namespace

std::vector<rectangle> agree_on_tiles(const std::vector<record>& share, int ranks) {
  // Every rank gets the same sample, and so makes the same cuts.
  constexpr std::size_t samples_per_rank = 1024;
  constexpr std::size_t least_stride = 16;
  const std::size_t stride = std::max(least_stride, share.size() / samples_per_rank);
  std::vector<rectangle> tiles(static_cast<std::size_t>(ranks));
  parcels own;
  for (std::size_t at = 0; at < share.size(); at += stride) own.records.push_back(share[at]);
  own.counts.assign(tiles.size(), as_count(own.records.size()));
  own.offsets.assign(tiles.size(), 0);
  std::vector<record> sample = deliver(own);

  cut({{0, 0}, {past_all_keys, past_all_keys}}, sample, tiles);
  return tiles;
}

std::vector<record> send_to_tiles(const std::vector<record>& share,
                                  const std::vector<rectangle>& tiles) {
  parcels sent;
  for (const rectangle& tile : tiles) {
    sent.offsets.push_back(as_count(sent.records.size()));
    for (const record& each : share) {
      if (meets_half_open(each.bounds, tile)) sent.records.push_back(each);
    }
    sent.counts.push_back(as_count(sent.records.size()) - sent.offsets.back());
  }
  return deliver(sent);
}
