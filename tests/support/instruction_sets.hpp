#pragma once

#include <vector>

#include "pairscope/instruction_set.hpp"

/// The instruction sets of this machine. Restores the active one when it goes.
class instruction_sets {
 public:
  instruction_sets() {
    using enum pairscope::instruction_set;
    for (const auto set : {portable, neon, avx2, avx512}) {
      if (pairscope::is_supported(set)) all.push_back(set);
    }
  }
  instruction_sets(const instruction_sets&) = delete;
  instruction_sets& operator=(const instruction_sets&) = delete;
  ~instruction_sets() { pairscope::detail::chosen_instruction_set() = before_; }

  /// Activates them by turns.
  void use(std::size_t turn) const { pairscope::use_instruction_set(all[turn % all.size()]); }

  std::vector<pairscope::instruction_set> all;

 private:
  pairscope::instruction_set before_ = pairscope::active_instruction_set();
};
