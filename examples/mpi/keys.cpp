#include "mpi/keys.hpp"

#include <mpi.h>

#include <bit>
#include <iostream>
#include <optional>
#include <stdexcept>

#include "find_pairs/read/common_unit.hpp"

namespace {

using find_pairs::common_unit;

constexpr key middle = key{1} << 63;

common_unit survey_of_all_ranks(const find_pairs::scene& share, int ranks) {
  common_unit seen;
  for (std::size_t at = 0; at < share.numbers.size(); ++at) seen.see(share.literal_at(at).written);
  std::vector<common_unit> surveys(static_cast<std::size_t>(ranks));
  MPI_Allgather(&seen, sizeof(seen), MPI_BYTE, surveys.data(), sizeof(seen), MPI_BYTE,
                MPI_COMM_WORLD);
  for (const common_unit& other : surveys) seen.see(other);
  return seen;
}

key key_of(double value) {
  const key size = std::bit_cast<key>(value) & ~middle;
  return value < 0 ? middle - size : middle + size;
}

}  // namespace

std::vector<key> agree_on_keys(const find_pairs::scene& share, int rank, int ranks) {
  const common_unit seen = survey_of_all_ranks(share, ranks);
  const std::optional<std::int32_t> unit = seen.exponent();
  const key zero = seen.least().negative ? middle : 0;
  const auto scaled = [&](find_pairs::decimal value) {
    const key size = magnitude_in(value, unit.value_or(0)).value_or(0);
    return value.negative ? zero - size : zero + size;
  };
  const bool is_exact = unit && scaled(seen.greatest()) != past_all_keys;
  if (!is_exact && rank == 0) {
    std::cerr << "mpi_pairs: decimals are rounded to the nearest doubles, since no one power of "
                 "ten makes 64-bit integers of all numbers\n";
  }

  std::vector<key> keys(share.numbers.size());
  for (std::size_t at = 0; at < keys.size(); ++at) {
    const find_pairs::literal each = share.literal_at(at);
    if (!is_exact && !find_pairs::fits<double>(each.value)) {
      throw std::runtime_error(share.place_of(at) + ": no double holds this integer");
    }
    keys[at] = is_exact ? scaled(each.written) : key_of(each.value.nearest);
  }
  return keys;
}
