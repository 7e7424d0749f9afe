# Programs written against a release. Their sources are never edited: if one fails, so does a user's.

# They check names and meanings, which neither a sanitizer nor optimisation changes.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  return()
endif()
add_compile_options($<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
link_libraries(pairscope::pairscope)

add_executable(library_0_1 library_0_1.cpp library_0_1_headers.cpp)
target_compile_definitions(library_0_1 PRIVATE ONLY_RECTANGLE_INDEX)
target_link_libraries(library_0_1 PRIVATE aligned_packed aligned_worst_case shapes_packed)
set_source_files_properties(library_0_1.cpp PROPERTIES
                            COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU,Clang>:-includeengines/shapes.hpp>")
add_test(NAME library_0_1 COMMAND library_0_1)

# Compiling the shapes for another processor would take minutes.
add_executable(files_0_2 files_0_2.cpp)
target_link_libraries(files_0_2 PRIVATE aligned_packed aligned_worst_case)
if(CMAKE_CROSSCOMPILING)
  target_compile_definitions(files_0_2 PRIVATE ALIGNED_ONLY)
else()
  target_link_libraries(files_0_2 PRIVATE shapes_packed shapes_worst_case solids_packed)
endif()
target_compile_options(files_0_2 PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-includeengines/shapes.hpp>)
add_test(NAME files_0_2 COMMAND files_0_2 ${CMAKE_CURRENT_SOURCE_DIR}/files_0_2)

# Each header alone is one more compilation, which only a strict build makes.
if(NOT PAIRSCOPE_STRICT)
  return()
endif()

# clang-tidy would read the file once for each command.
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)

# Parsing these is most of the time. None of ours may be among them, or it would not be alone.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(released_prelude OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_precompile_headers(released_prelude PRIVATE
  <algorithm> <array> <atomic> <cmath> <condition_variable> <functional> <memory> <mutex> <numeric>
  <optional> <span> <stdexcept> <string> <thread> <vector>
  <boost/geometry/core/access.hpp> <boost/geometry/core/coordinate_dimension.hpp>
  <boost/geometry/core/cs.hpp>)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64" AND NOT APPLE)
  target_precompile_headers(released_prelude PRIVATE <immintrin.h>)
endif()

foreach(header
    version errors instruction_set options policy results
    segment_index box_index fat_box_index shape_index
    aabb disk shape_traits engine entry_points
    concepts packed_tree point_enclosure range_tree segment_tree)
  set(target library_0_1_${header})
  add_library(${target} OBJECT library_0_1_headers.cpp)
  string(TOUPPER ${header} macro)
  target_compile_definitions(${target} PRIVATE ONLY_${macro})
  add_dependencies(library_0_1 ${target})
  target_precompile_headers(${target} REUSE_FROM released_prelude)
endforeach()
