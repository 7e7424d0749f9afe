// error: policy has a structure of your own

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <pairscope/storage.hpp>

namespace bg = boost::geometry;
using box = bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;

template <std::size_t D>
struct own_tree : pairscope::packed_tree<pairscope::key, D> {
  using pairscope::packed_tree<pairscope::key, D>::packed_tree;
};

struct own_policy : pairscope::policy::packed {
  template <std::size_t D>
  using enclosure_search = own_tree<D>;
};

int main() { return pairscope::load<pairscope::rectangle_index<box, own_policy>>("boxes").any(); }
