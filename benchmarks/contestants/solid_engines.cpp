#include "pairscope/shape_index.hpp"
#include "pairscope_adapter.hpp"

bench::pairscope_builder bench::solid_builder(engine kind, const scene& objects) {
  const auto to_ball = [](const std::vector<double>& n) {
    return pairscope::ball<point<3>>{{n[0], n[1], n[2]}, n[3]};
  };
  const auto to_triangle = [](const std::vector<double>& n) {
    return pairscope::triangle<point<3>>{
        {n[0], n[1], n[2]}, {n[3], n[4], n[5]}, {n[6], n[7], n[8]}};
  };
  return kind == engine::balls
             ? builder_of<pairscope::shape_index, 3>(objects.numbers, 0, to_ball)
             : builder_of<pairscope::shape_index, 3>(objects.numbers, 0, to_triangle);
}
