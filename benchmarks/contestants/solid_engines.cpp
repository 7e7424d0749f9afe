#include "pairscope/shape_index.hpp"
#include "pairscope_adapter.hpp"

bench::pairscope_builder bench::solid_builder(engine kind, const scene& objects) {
  return kind == engine::balls
             ? builder_of<pairscope::shape_index, 3>(objects.numbers, 0, to_ball)
             : builder_of<pairscope::shape_index, 3>(objects.numbers, 0, to_triangle);
}
