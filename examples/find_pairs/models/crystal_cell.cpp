#include "find_pairs/models/crystal_cell.hpp"

#include <cmath>
#include <numbers>
#include <vector>

namespace find_pairs {

void set_crystal_cell(const std::array<std::string_view, 6>& words, const model_job& job) {
  std::array<double, 6> values{};
  for (std::size_t at = 0; at < values.size(); ++at) {
    const parsed_literal parsed = parse_finite_number(words[at]);
    values[at] = parsed.fault == nullptr && parsed.value.nearest >= 0 ? parsed.value.nearest : NAN;
  }
  const auto [a, b, c, alpha, beta, gamma] = values;
  if (a == b && b == c && (c == 0 || c == 1)) return;
  const auto cosine = [](double degrees) { return std::cos(degrees * std::numbers::pi / 180); };
  const double sine = std::sqrt(1 - cosine(gamma) * cosine(gamma));
  const double slant = (cosine(alpha) - cosine(beta) * cosine(gamma)) / sine;
  const double height = std::sqrt(1 - cosine(beta) * cosine(beta) - slant * slant);
  std::vector<literal> cell;
  for (const double value :
       {a, 0.0, 0.0, b * cosine(gamma), b * sine, 0.0, c * cosine(beta), c * slant, c * height}) {
    if (!std::isfinite(value * 1e6))
      return job.note("the lengths and angles of the cell make no cell, and are ignored");
    cell.push_back(literal_of(std::round(value * 1e6) / 1e6));
  }
  job.objects.cell = cell;
  job.objects.cell_caveat =
      "the crystal's cell repeats the atoms that are listed, and its symmetry adds none";
  if (alpha != 90 || beta != 90 || gamma != 90)
    job.objects.cell_caveat += "; its slanted vectors are rounded to six decimals";
}

}  // namespace find_pairs
