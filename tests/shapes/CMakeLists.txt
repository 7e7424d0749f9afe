add_library(shapes_oracle STATIC rational_oracle.cpp)
target_link_libraries(shapes_oracle PRIVATE pairscope::pairscope)

pairscope_add_test(shape_parts_test predicates_test.cpp regions_test.cpp)
pairscope_add_test(disks_test DATA disks_test.cpp)
pairscope_add_test(polygons_test DATA polygons_test.cpp)
pairscope_add_test(custom_shapes_test THREADS custom_shapes_test.cpp)

foreach(program shape_parts_test disks_test polygons_test custom_shapes_test)
  target_link_libraries(${program} PRIVATE shapes_oracle)
  target_include_directories(${program} PRIVATE ${PROJECT_SOURCE_DIR}/benchmarks)
endforeach()
