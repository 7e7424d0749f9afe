find_package(CLI11 REQUIRED)
find_package(ZLIB REQUIRED)
# CGAL's join is headers alone. Its CMake package would change the flags of every contestant.
find_path(CGAL_INCLUDE_DIR CGAL/box_intersection_d.h REQUIRED)
find_path(GEOS_INCLUDE_DIR geos_c.h REQUIRED)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)
find_library(GEOS_LIBRARY geos_c REQUIRED)
find_library(EMBREE_LIBRARY NAMES embree4 embree3 REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
set_source_files_properties(contestants/triangle_test.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-frounding-math>)

include_directories(${PROJECT_SOURCE_DIR}) # for scenes/

set(rival contestants/no_rival.cpp)
if(DEFINED ENV{PAIRSCOPE_RIVAL})
  set(rival $ENV{PAIRSCOPE_RIVAL})
endif()

# The scenes, and the peers' tests on shapes.
add_library(benchmark_support STATIC
  built_in_scenes.cpp real_scenes.cpp read_file.cpp contestants/disk_test.cpp contestants/geos_peer.cpp
  contestants/capsule_test.cpp contestants/cell_list.cpp contestants/triangle_test.cpp
  contestants/uniform_grid.cpp)
target_include_directories(benchmark_support SYSTEM PUBLIC ${CGAL_INCLUDE_DIR} ${GEOS_INCLUDE_DIR})
target_compile_definitions(benchmark_support PUBLIC BOOST_ALLOW_DEPRECATED_HEADERS)
target_link_libraries(benchmark_support PUBLIC
  pairscope::pairscope CLI11::CLI11 ZLIB::ZLIB ${GEOS_LIBRARY} ${MPFR_LIBRARY} ${GMP_LIBRARY})

add_executable(pairscope_benchmark
  main.cpp measure.cpp once.cpp report.cpp plot.cpp
  contestants/planar_engines.cpp contestants/spatial_engines.cpp contestants/shape_engines.cpp
  contestants/solid_engines.cpp contestants/box_peers.cpp contestants/packed_pair_tree.cpp
  contestants/embree_peer.cpp contestants/nanoflann_peer.cpp ${rival})
target_include_directories(pairscope_benchmark SYSTEM PRIVATE ${NANOFLANN_INCLUDE_DIR})
target_link_libraries(pairscope_benchmark PRIVATE benchmark_support ${EMBREE_LIBRARY})

find_library(BOX2D_LIBRARY box2d REQUIRED)
add_executable(edits_benchmark edits.cpp contestants/our_editor.cpp contestants/peer_editors.cpp)
target_link_libraries(edits_benchmark PRIVATE benchmark_support ${BOX2D_LIBRARY})

add_executable(probes_benchmark
  probes/main.cpp probes/hits.cpp probes/clearances.cpp probes/drag.cpp probes/gaps.cpp)
target_link_libraries(probes_benchmark PRIVATE benchmark_support aligned_packed shapes_packed solids_packed)

find_package(fcl REQUIRED)
add_executable(models_benchmark
  models/main.cpp models/clashes.cpp models/clusters.cpp models/fcl_peer.cpp models/neighbours.cpp)
target_link_libraries(models_benchmark PRIVATE benchmark_support aligned_packed shapes_packed solids_packed fcl)

add_executable(cubes_benchmark cubes.cpp)
target_link_libraries(cubes_benchmark PRIVATE spatial_worst_case)

add_executable(hard_cases_benchmark hard_cases.cpp)
add_executable(hunt_benchmark hunt/main.cpp)
foreach(name hard_cases hunt)
  target_link_libraries(${name}_benchmark PRIVATE
    aligned_packed aligned_worst_case shapes_packed shapes_worst_case solids_packed CLI11::CLI11)
endforeach()
