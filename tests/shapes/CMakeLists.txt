add_library(shapes_oracle STATIC rational_oracle.cpp)
target_link_libraries(shapes_oracle PRIVATE pairscope::pairscope)

add_library(shapes_indexes STATIC compiled_indexes.cpp compiled_long_indexes.cpp)
target_include_directories(shapes_indexes PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(shapes_indexes PRIVATE pairscope::pairscope)

pairscope_add_test(shape_parts_test overlaps_test.cpp predicates_test.cpp regions_test.cpp)
pairscope_add_test(shapes_test DATA cache_test.cpp disks_test.cpp placement_test.cpp polygons_test.cpp)
pairscope_add_test(custom_shapes_test THREADS custom_shapes_test.cpp)

target_link_libraries(shapes_test PRIVATE shapes_indexes)
foreach(program shape_parts_test shapes_test custom_shapes_test)
  target_link_libraries(${program} PRIVATE shapes_oracle)
  target_include_directories(${program} PRIVATE ${PROJECT_SOURCE_DIR}/benchmarks)
endforeach()
