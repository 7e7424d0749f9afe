#include "find_pairs/search/periodic.hpp"

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>

#include "find_pairs/search/engine_group.hpp"

namespace find_pairs {
namespace {

[[noreturn]] void reject_cell(const std::string& cause) {
  throw failure(exit_code::bad_usage, "--cell: " + cause);
}

/// A file says that nothing repeats by giving vectors of zeros.
bool has_cell(const scene& objects) {
  return std::ranges::any_of(objects.cell,
                             [](const literal& part) { return part.written.digits != 0; });
}

std::vector<literal> cell_of_files(const question& asked, std::vector<std::string>& notes) {
  const scene& owner = has_cell(asked.first) ? asked.first : asked.second();
  if (!has_cell(owner))
    reject_cell(asked.first.source.name + " has no periodic cell; give its lengths or its vectors");
  const auto is_same = [](const literal& a, const literal& b) { return std::is_eq(compare(a, b)); };
  if (has_cell(asked.second()) && !std::ranges::equal(owner.cell, asked.second().cell, is_same)) {
    reject_cell(owner.source.name + " and " + asked.second().source.name +
                " have different cells; give the lengths or the vectors of one");
  }
  if (!owner.cell_caveat.empty()) notes.push_back(owner.source.name + ": " + owner.cell_caveat);
  return owner.cell;
}

/// An integer, modulo 2^64.
std::uint64_t wrapped(number whole) {
  return whole.nearest < 0 ? static_cast<std::uint64_t>(as<std::int64_t>(whole))
                           : as<std::uint64_t>(whole);
}

}  // namespace

std::vector<std::string> ask_in_cell(question& asked,
                                     const std::optional<std::vector<literal>>& wanted) {
  std::vector<std::string> notes;
  for (const scene* objects : asked.scenes()) {
    if (!wanted && has_cell(*objects))
      notes.push_back(objects->source.name + ": the periodic cell is ignored; --cell file uses it");
    if (wanted && !is_centred(objects->kind)) {
      reject_cell("only points, disks and balls can repeat, but " + objects->source.name +
                  " holds " + name_of(objects->kind));
    }
  }
  if (!wanted) return notes;
  asked.cell = wanted->empty() ? cell_of_files(asked, notes) : *wanted;
  const std::size_t dimension = asked.dimension();
  if (asked.cell.size() != dimension * dimension) {
    reject_cell(name_of(asked.first.kind) + " need " + std::to_string(dimension) + " lengths, or " +
                std::to_string(dimension * dimension) + " numbers for the vectors");
  }
  return notes;
}

std::array<double, 3> way_to_image(const question& asked, coordinate_type type,
                                   pairscope::id_pair pair) {
  const auto shift =
      group_of(group_name::periodic).nearest_shift(asked, type, {pair.first}, {pair.second});
  const std::size_t dimension = asked.dimension();
  std::array<double, 3> way{};
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    const number from = asked.first.numbers_of(pair.first)[axis];
    const number to = asked.second().numbers_of(pair.second)[axis];
    long double rounded =
        static_cast<long double>(to.nearest) - from.nearest + (to.excess - from.excess);
    std::uint64_t whole = asked.is_rounded ? 0 : wrapped(to) - wrapped(from);
    for (std::size_t at = 0; at < dimension; ++at) {
      const number part = asked.cell[at * dimension + axis].value;
      rounded += static_cast<long double>(shift[at]) * part.nearest;
      if (!asked.is_rounded) whole += static_cast<std::uint64_t>(shift[at]) * wrapped(part);
    }
    const bool is_whole = !asked.is_rounded && std::abs(rounded) < 0x1p62L;
    way[axis] = is_whole ? static_cast<double>(static_cast<std::int64_t>(whole))
                         : static_cast<double>(rounded);
  }
  return way;
}

}  // namespace find_pairs
