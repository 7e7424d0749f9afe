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
add_library(pass_fixtures STATIC fixtures/passes.cpp)
target_link_libraries(pass_fixtures PUBLIC aligned_fixtures shapes_packed)
use_test_support(pass_fixtures)
add_library(editable_fixtures STATIC fixtures/edit_history.cpp fixtures/editable_engines.cpp)
target_link_libraries(editable_fixtures PUBLIC aligned_fixtures)
use_test_support(editable_fixtures)
add_library(shapes_oracle STATIC
            fixtures/gap_oracle.cpp fixtures/grid_oracle_2d.cpp fixtures/grid_oracle_3d.cpp
            fixtures/grid_oracle_reach.cpp fixtures/hull_oracle.cpp fixtures/rational_oracle.cpp)
target_include_directories(shapes_oracle PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(shapes_oracle PRIVATE pairscope::pairscope)
set(shape_fixtures shapes_oracle shapes_packed shapes_worst_case)

add_library(unoptimised INTERFACE)
target_compile_options(unoptimised INTERFACE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)

add_custom_target(threaded_tests)

# One Catch2 program. Cases tagged [data] read the real data sets and carry the label "data";
# a THREADS program carries the label "threads", which ThreadSanitizer runs. The files of a JOINED
# program are compiled as one, so each keeps to a namespace of its own. An UNOPTIMISED one would take
# longer to optimise than to run.
function(pairscope_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "DATA;THREADS;JOINED;UNOPTIMISED" "" "USES")
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${arg_JOINED} UNITY_BUILD_BATCH_SIZE 0)
  if(arg_UNOPTIMISED)
    target_link_libraries(${name} PRIVATE pairscope_test_support unoptimised)
  else()
    use_test_support(${name})
  endif()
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

pairscope_add_test(simd_test parts/kernels_test.cpp)
pairscope_add_test(support_test THREADS parts/support_test.cpp)
pairscope_add_test(parts_test parts/fat_boxes_test.cpp parts/numbers_test.cpp
                   parts/structures_test.cpp)

pairscope_add_test(shape_parts_test JOINED exact/overlaps_test.cpp exact/pinches_test.cpp
                   exact/predicates_test.cpp exact/regions_test.cpp USES shapes_oracle)
pairscope_add_test(mixed_parts_test JOINED exact/closest_stages_test.cpp exact/closest_test.cpp
                   exact/depth_test.cpp exact/mixed_predicates_test.cpp USES shapes_oracle solids_packed)

file(GLOB aligned_tests CONFIGURE_DEPENDS aligned/*.cpp)
pairscope_add_test(engines_test DATA JOINED ${aligned_tests} USES pass_fixtures)

pairscope_add_test(shapes_test DATA JOINED
  shapes/cache_test.cpp shapes/disks_test.cpp shapes/polygons_test.cpp
  shapes/shape_placement_test.cpp shapes/shape_rules_test.cpp USES ${shape_fixtures})
pairscope_add_test(mixed_shapes_test DATA JOINED
  shapes/mixed_shapes_test.cpp shapes/real_shapes_test.cpp shapes/troubled_shapes_test.cpp
  USES ${shape_fixtures} solids_packed solids_worst_case)
pairscope_add_test(custom_shapes_test THREADS shapes/custom_shapes_test.cpp USES shapes_oracle)

pairscope_add_test(pass_test JOINED pass/boxes_test.cpp pass/growth_test.cpp pass/periodic_test.cpp pass/shapes_test.cpp
                   USES pass_fixtures shapes_oracle solids_packed)
pairscope_add_test(pass_interface_test THREADS pass/interface_test.cpp USES planar_packed)

pairscope_add_test(interface_test THREADS engine/interface_test.cpp USES aligned_fixtures)
pairscope_add_test(engine_threads_test THREADS engine/threads_test.cpp USES aligned_fixtures)
pairscope_add_test(allocation_test engine/allocation_test.cpp
                   USES editable_fixtures ${shape_fixtures})
if(PAIRSCOPE_TEST_GROWTH)
  pairscope_add_test(hard_cases_test JOINED engine/hard_cases_test.cpp engine/slants_test.cpp
                     USES aligned_packed aligned_worst_case shapes_packed shapes_worst_case solids_packed)
endif()

pairscope_add_test(edits_test JOINED edits/growth_test.cpp edits/histories_test.cpp USES editable_fixtures)
pairscope_add_test(shape_edits_test edits/shape_histories_test.cpp
                   USES editable_fixtures ${shape_fixtures} solids_packed)
# Optimising its five engines would take far longer than running them, but for clang's sanitizers.
set_source_files_properties(edits/shape_histories_test.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-O0>)
pairscope_add_test(editable_interface_test THREADS edits/interface_test.cpp USES aligned_packed)

file(GLOB probe_tests CONFIGURE_DEPENDS probes/*.cpp)
pairscope_add_test(probes_test JOINED UNOPTIMISED ${probe_tests}
                   USES aligned_packed aligned_worst_case ${shape_fixtures} solids_packed solids_worst_case)

pairscope_add_test(storage_test JOINED UNOPTIMISED storage/faults_test.cpp storage/file_system_test.cpp
                   storage/round_trip_test.cpp
                   USES aligned_fixtures ${shape_fixtures} solids_packed solids_worst_case)

# Nothing in released/ is edited, so the programs of later releases are listed here.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize" AND NOT CMAKE_CROSSCOMPILING)
  add_executable(library_0_2 released/library_0_2.cpp)
  target_link_libraries(library_0_2 PRIVATE aligned_packed shapes_packed solids_packed)
  target_compile_options(library_0_2 PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0 -includeengines/shapes.hpp>)
  add_test(NAME library_0_2 COMMAND library_0_2)
endif()

# The longest start first.
set_tests_properties(engines_test_data engines_test shapes_test mixed_shapes_test_data
                     PROPERTIES COST 10)
