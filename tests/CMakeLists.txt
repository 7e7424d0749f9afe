find_package(Catch2 REQUIRED)
find_package(ZLIB REQUIRED)

set(thinning 1)
if(PAIRSCOPE_QUICK OR NOT PAIRSCOPE_TEST_GROWTH)
  set(thinning 4)
endif()

add_library(pairscope_test_support INTERFACE)
target_include_directories(pairscope_test_support INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}
                           ${PROJECT_SOURCE_DIR})
target_compile_definitions(pairscope_test_support
                           INTERFACE PAIRSCOPE_CATCH_MAJOR=${Catch2_VERSION_MAJOR}
                           PAIRSCOPE_THINNING=${thinning})
target_link_libraries(pairscope_test_support INTERFACE engines_header ZLIB::ZLIB)

if(Catch2_VERSION_MAJOR GREATER_EQUAL 3)
  target_link_libraries(pairscope_test_support INTERFACE Catch2::Catch2WithMain)
else()
  add_library(pairscope_test_main STATIC fixtures/main.cpp)
  target_link_libraries(pairscope_test_main PUBLIC Catch2::Catch2)
  target_compile_options(pairscope_test_main PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  target_link_libraries(pairscope_test_support INTERFACE pairscope_test_main)
endif()

# Most of a test's compile time would go into parsing these, and into optimising its own code.
set(lightly_optimised $<$<AND:$<CXX_COMPILER_ID:GNU,Clang,AppleClang>,$<CONFIG:Release>>:-O1>)
target_compile_options(pairscope_test_support INTERFACE ${lightly_optimised})
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(tests_prelude OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_link_libraries(tests_prelude PRIVATE pairscope_test_support)
target_precompile_headers(tests_prelude PRIVATE fixtures/catch.hpp <condition_variable> <filesystem>
                          <fstream> <functional> <random> <ranges> <set> <span> <thread>
                          <pairscope/pairscope.hpp>)

function(use_test_support target)
  target_link_libraries(${target} PRIVATE pairscope_test_support)
  target_precompile_headers(${target} REUSE_FROM tests_prelude)
endfunction()

# The axis-aligned engines behind one interface, and the shapes with their oracle.
add_library(aligned_fixtures STATIC fixtures/engines.cpp)
target_link_libraries(aligned_fixtures PUBLIC aligned_packed aligned_worst_case)
use_test_support(aligned_fixtures)
add_library(editable_fixtures STATIC fixtures/edit_history.cpp fixtures/editable_engines.cpp)
target_link_libraries(editable_fixtures PUBLIC aligned_fixtures)
use_test_support(editable_fixtures)
add_library(shapes_oracle STATIC
            fixtures/grid_oracle_2d.cpp fixtures/grid_oracle_3d.cpp fixtures/rational_oracle.cpp)
target_include_directories(shapes_oracle PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(shapes_oracle PRIVATE pairscope::pairscope)
set(shape_fixtures shapes_oracle shapes_packed shapes_worst_case)

add_custom_target(threaded_tests)

# One Catch2 program. Cases tagged [data] read the real data sets and carry the label "data";
# a THREADS program carries the label "threads", which ThreadSanitizer runs.
function(pairscope_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "DATA;THREADS" "" "USES")
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  use_test_support(${name})
  target_link_libraries(${name} PRIVATE ${arg_USES})
  add_test(NAME ${name} COMMAND ${name} "~[data]$<$<NOT:$<BOOL:${PAIRSCOPE_TEST_GROWTH}>>:~[growth]>")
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
pairscope_add_test(support_test THREADS support/support_test.cpp)
pairscope_add_test(parts_test
  exact/numbers_test.cpp report/pair_counter_test.cpp seeds/fat_boxes_test.cpp
  structures/structures_test.cpp)
pairscope_add_test(shape_parts_test
  exact/overlaps_test.cpp exact/predicates_test.cpp seeds/regions_test.cpp USES shapes_oracle)

pairscope_add_test(engines_test DATA
  cache/boxes_test.cpp engine/build_test.cpp engine/cases_test.cpp engine/clearance_test.cpp
  engine/growth_test.cpp engine/placement_test.cpp engine/property_test.cpp
  engine/real_data_test.cpp engine/rules_test.cpp seeds/order_types_test.cpp USES aligned_fixtures)
pairscope_add_test(shapes_test DATA
  cache/shapes_test.cpp engine/disks_test.cpp engine/polygons_test.cpp
  engine/shape_placement_test.cpp engine/shape_rules_test.cpp USES ${shape_fixtures})
pairscope_add_test(mixed_parts_test exact/closest_test.cpp exact/mixed_predicates_test.cpp
                   USES shapes_oracle)
pairscope_add_test(mixed_shapes_test DATA engine/mixed_shapes_test.cpp engine/real_shapes_test.cpp
                   engine/troubled_shapes_test.cpp
                   USES ${shape_fixtures} solids_packed solids_worst_case)
# As one file these parse the engine once. So each keeps to a namespace of its own.
set_target_properties(shapes_test shape_parts_test mixed_shapes_test mixed_parts_test
                      PROPERTIES UNITY_BUILD ON)
pairscope_add_test(custom_shapes_test THREADS engine/custom_shapes_test.cpp USES shapes_oracle)
pairscope_add_test(interface_test THREADS engine/interface_test.cpp USES aligned_fixtures)
pairscope_add_test(engine_threads_test THREADS engine/threads_test.cpp USES aligned_fixtures)
pairscope_add_test(allocation_test engine/allocation_test.cpp
                   USES editable_fixtures ${shape_fixtures})
if(PAIRSCOPE_TEST_GROWTH)
  pairscope_add_test(hard_cases_test engine/hard_cases_test.cpp
                     USES aligned_packed aligned_worst_case shapes_packed shapes_worst_case)
endif()

pairscope_add_test(edits_test edits/growth_test.cpp edits/histories_test.cpp USES editable_fixtures)
pairscope_add_test(shape_edits_test edits/shape_histories_test.cpp
                   USES editable_fixtures ${shape_fixtures} solids_packed)
# Optimising its five engines would take far longer than running them, but for clang's sanitizers.
set_source_files_properties(edits/shape_histories_test.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-O0>)
pairscope_add_test(editable_interface_test THREADS edits/interface_test.cpp USES aligned_packed)

pairscope_add_test(storage_test storage/faults_test.cpp storage/round_trip_test.cpp
                   USES aligned_fixtures ${shape_fixtures} solids_packed solids_worst_case)
set_source_files_properties(storage/faults_test.cpp storage/round_trip_test.cpp PROPERTIES
                            SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)

# The longest start first.
set_tests_properties(engines_test_data engines_test shapes_test mixed_shapes_test_data
                     PROPERTIES COST 10)
