find_package(Catch2 REQUIRED)
find_package(ZLIB REQUIRED)

add_library(pairscope_test_support INTERFACE)
target_include_directories(pairscope_test_support INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(pairscope_test_support
                           INTERFACE PAIRSCOPE_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
target_link_libraries(pairscope_test_support INTERFACE pairscope::pairscope ZLIB::ZLIB)

if(Catch2_VERSION_MAJOR GREATER_EQUAL 3)
  target_link_libraries(pairscope_test_support INTERFACE Catch2::Catch2WithMain)
else()
  add_library(pairscope_test_main STATIC support/main.cpp)
  target_link_libraries(pairscope_test_main PUBLIC Catch2::Catch2)
  target_compile_options(pairscope_test_main PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  target_link_libraries(pairscope_test_support INTERFACE pairscope_test_main)
endif()

add_custom_target(threaded_tests)

# One Catch2 program. Cases tagged [data] read the real data sets and carry the label "data";
# a THREADS program carries the label "threads", which ThreadSanitizer runs.
function(pairscope_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "DATA;THREADS" "" "")
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  target_link_libraries(${name} PRIVATE pairscope_test_support)
  add_test(NAME ${name} COMMAND ${name} "~[data]")
  if(arg_THREADS)
    set_tests_properties(${name} PROPERTIES LABELS threads)
    add_dependencies(threaded_tests ${name})
  endif()
  if(arg_DATA)
    add_test(NAME ${name}_data COMMAND ${name} "[data]")
    set_tests_properties(${name}_data PROPERTIES
      LABELS data
      ENVIRONMENT PAIRSCOPE_DATA_DIR=${PAIRSCOPE_DATA_DIR}
      SKIP_REGULAR_EXPRESSION "skipped: no data folder")
  endif()
endfunction()

add_subdirectory(compile_errors)
add_subdirectory(released)
if(PAIRSCOPE_TEST_MANUAL)
  add_subdirectory(docs)
endif()
if(PAIRSCOPE_BUILD_EXAMPLES)
  add_subdirectory(tool)
endif()
if(PAIRSCOPE_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()

pairscope_add_test(simd_test simd/kernels_test.cpp)
pairscope_add_test(parts_test
  geometry/numbers_test.cpp report/pair_counter_test.cpp
  seeds/fat_boxes_test.cpp structures/structures_test.cpp)
pairscope_add_test(interface_test THREADS report/interface_test.cpp)
pairscope_add_test(support_test THREADS support/support_test.cpp)

# The axis-aligned engines are compiled once, for every test that needs them.
add_library(pairscope_test_engines STATIC
  support/segment_kinds.cpp support/rectangle_kinds.cpp
  support/box_kinds.cpp support/fat_box_kinds.cpp)
target_include_directories(pairscope_test_engines PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pairscope_test_engines PUBLIC pairscope::pairscope)

pairscope_add_test(engines_test DATA
  engines/build_test.cpp engines/cache_test.cpp engines/cases_test.cpp engines/clearance_test.cpp
  engines/growth_test.cpp engines/order_types_test.cpp engines/placement_test.cpp
  engines/property_test.cpp engines/real_data_test.cpp)
pairscope_add_test(engine_threads_test THREADS engines/threads_test.cpp)
pairscope_add_test(allocation_test engines/allocation_test.cpp)
foreach(program engines_test engine_threads_test allocation_test)
  target_link_libraries(${program} PRIVATE pairscope_test_engines)
endforeach()

add_subdirectory(shapes)
target_link_libraries(allocation_test PRIVATE shapes_indexes)
