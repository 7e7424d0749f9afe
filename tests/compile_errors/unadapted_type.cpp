// error: not adapted to Boost.Geometry

#include <vector>

#include <pairscope/segment_index.hpp>

struct wire {
  int x1, y1, x2, y2;
};

int main() {
  const std::vector<wire> wires;
  const pairscope::segment_index index(wires);
  return index.count() == 0 ? 0 : 1;
}
