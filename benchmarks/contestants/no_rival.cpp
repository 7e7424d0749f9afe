#include "contestant.hpp"

// The file that PAIRSCOPE_RIVAL names is compiled in place of this one.

std::function<void(bench::pair_list&)> bench::rival_join(engine /*kind*/,
                                                         const scene& /*objects*/) {
  return nullptr;
}
