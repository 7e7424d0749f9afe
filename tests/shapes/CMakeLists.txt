add_library(shapes_oracle STATIC rational_oracle.cpp)
target_link_libraries(shapes_oracle PRIVATE pairscope::pairscope)

pairscope_add_test(disks_test DATA THREADS disks_test.cpp)
pairscope_add_test(polygons_test DATA polygons_test.cpp)

foreach(test disks_test polygons_test)
  target_link_libraries(${test} PRIVATE shapes_oracle)
  target_include_directories(${test} PRIVATE ${PROJECT_SOURCE_DIR}/benchmarks)
endforeach()
