// error: shapes with shape_traits cannot be saved

#include <pairscope/storage.hpp>

struct spot {};

template <>
struct pairscope::shape_traits<spot> {
  static aabb<double, 2> bounds(const spot& shape);
  static bool meet(const spot& a, const spot& b, const aabb<double, 2>& window, bool touching);
};

int main() { pairscope::save(pairscope::shape_index<spot>(), "spots"); }
