#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <iomanip>
#include <iostream>
#include <stdexcept>
#include <string>

// Markdown tables, printed a row at a time.

namespace bench {

inline void print_header(std::initializer_list<const char*> columns) {
  std::string rule;
  std::cout << '\n';
  for (const char* const name : columns) {
    std::cout << "| " << name << ' ';
    rule += "| --- ";
  }
  std::cout << "|\n" << rule << "|\n";
}

/// Figures get two digits, or as many as they have before the point.
inline void print_row(const std::string& name, std::initializer_list<double> figures) {
  std::cout << "| " << name;
  for (const double each : figures) {
    const int decimals = each < 0.995 ? 2 : static_cast<int>(each < 9.95);
    std::cout << " | " << std::fixed << std::setprecision(decimals) << each;
  }
  std::cout << " |\n" << std::flush;
}

inline void require_agreement(bool agree) {
  if (!agree) throw std::runtime_error("the contestants give different answers");
}

}  // namespace bench
