#include <algorithm>
#include <array>

#include "results.hpp"

namespace bench {

/// One band for each engine, and in it one dot for each cell, at its lead over the best peer.
void draw_plot(const std::vector<row>& rows, std::ostream& svg) {
  constexpr std::array families{"rare", "light", "dense", "piles", "near-miss", "real", "tags"};
  constexpr std::array colours{"#56b4e9", "#0072b2", "#009e73", "#cc79a7",
                               "#d55e00", "#222222", "#e69f00"};
  constexpr double left = 90;
  constexpr double decade = 130;
  constexpr double top = 60;
  constexpr double band = 62;
  constexpr double bottom =
      top + band * built_in_engines + 20 * (engine_names.size() - built_in_engines);
  const auto x_of = [&](double ratio) {
    return left + decade * std::clamp(std::log10(ratio) + 0.3, 0.0, 5.4);
  };
  // The kinds that are only in real files need one line each.
  const auto y_of = [&](std::size_t kind, std::size_t group) {
    return kind < built_in_engines
               ? top + band * static_cast<double>(kind) + 10 + 7 * static_cast<double>(group)
               : top + band * built_in_engines + 20 * static_cast<double>(kind - built_in_engines) +
                     10;
  };
  const auto label = [&](double x, double y, const std::string& words, const char* style) {
    svg << "<text x='" << x << "' y='" << y << "' " << style << '>' << words << "</text>\n";
  };

  svg << "<svg xmlns='http://www.w3.org/2000/svg' width='820' height='" << bottom + 34
      << "' font-family='sans-serif' font-size='13'>\n"
      << "<rect width='100%' height='100%' fill='white'/>\n";
  label(left, 22, "Times faster than the best peer, for each scene and window", "font-size='16'");
  for (std::size_t group = 0; group < families.size(); ++group) {
    label(left + 90 * static_cast<double>(group), 46, std::string("● ") + families[group],
          (std::string("fill='") + colours[group] + "'").c_str());
  }
  for (const int ratio : {1, 2, 5, 10, 100, 1000, 10000, 100000}) {
    svg << "<path d='M" << x_of(ratio) << ' ' << top << 'V' << bottom << "' stroke='"
        << (ratio == 1 ? "#555" : "#ddd") << "'/>\n";
    label(x_of(ratio), bottom + 18, std::to_string(ratio) + "×", "text-anchor='middle'");
  }
  for (std::size_t index = 0; index < engine_names.size(); ++index) {
    label(8, y_of(index, 3) + 4, engine_names[index], "");
  }
  for (const row& each : rows) {
    const auto group = static_cast<std::size_t>(each.source.group);
    const double y = y_of(static_cast<std::size_t>(each.source.kind), group);
    svg << "<path stroke='" << colours[group]
        << "' stroke-width='5' stroke-linecap='round' opacity='.65' d='";
    for (const cell& one : each.cells) {
      svg << 'M' << std::lround(x_of(one.best_peer / one.packed)) << ' ' << y << "h.1";
    }
    svg << "'/>\n";
  }
  svg << "</svg>\n";
}

}  // namespace bench
