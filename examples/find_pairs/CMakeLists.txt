find_package(CLI11 REQUIRED)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)

add_compile_options(${strict_warnings})

# Two thirds of a small file's compile time is parsing the standard headers. So the files of a folder
# are compiled as one, and must not use the same name for two things.
function(add_joined_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  list(GET ARGN 0 group)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endfunction()

add_library(find_pairs_readers STATIC)
add_joined_folders(find_pairs_readers read maps)
target_include_directories(find_pairs_readers PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(find_pairs_readers PUBLIC pairscope::pairscope Iconv::Iconv ZLIB::ZLIB)

# All of the tool but its engines. Optimising the argument parser would only slow the build.
add_library(find_pairs_front STATIC answerer.cpp command_line.cpp run.cpp)
add_joined_folders(find_pairs_front search saved picture write)
set_source_files_properties(answerer.cpp run.cpp PROPERTIES UNITY_GROUP search)
set_source_files_properties(command_line.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
target_link_libraries(find_pairs_front PUBLIC find_pairs_readers PRIVATE CLI11::CLI11)

set(later_groups spatial shapes solids)
foreach(group planar ${later_groups})
  add_library(${group}_group OBJECT groups/${group}.cpp)
  target_link_libraries(${group}_group PUBLIC ${group}_packed)
endforeach()

add_library(periodic_group OBJECT groups/periodic.cpp)
target_link_libraries(periodic_group PUBLIC solids_packed)
add_library(depths_group OBJECT groups/depths.cpp)
target_link_libraries(depths_group PUBLIC engines_header)

add_library(models_group OBJECT)
add_joined_folders(models_group models)
target_link_libraries(models_group PUBLIC engines_header)
list(APPEND later_groups periodic depths models)

find_path(GEMMI_FOLDER gemmi/cif.hpp)
find_path(PEGTL_FOLDER tao/pegtl.hpp)
if(GEMMI_FOLDER AND PEGTL_FOLDER)
  add_library(gemmi_group OBJECT gemmi/gemmi_group.cpp)
  target_include_directories(gemmi_group SYSTEM PRIVATE ${GEMMI_FOLDER} ${PEGTL_FOLDER})
  target_include_directories(gemmi_group PRIVATE ${PROJECT_SOURCE_DIR}/examples)
  # Clang cannot compile gemmi 0.5 as C++20.
  set_target_properties(gemmi_group PROPERTIES CXX_STANDARD 17)
  list(APPEND later_groups gemmi)
else()
  message(STATUS "gemmi was not found, so find_pairs will read no mmCIF and give atoms no radii")
endif()

# These only copy boxes in and hand pairs on, which -O2 would take twice as long to compile.
foreach(group planar spatial)
  target_compile_options(${group}_group PRIVATE $<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Release>>:-O1>)
endforeach()

# The whole tool, but for its main function.
add_library(find_pairs_tool INTERFACE)
add_library(linked_group OBJECT groups/linked.cpp)
target_link_libraries(linked_group PUBLIC find_pairs_front)
target_compile_definitions(linked_group PRIVATE $<$<TARGET_EXISTS:gemmi_group>:FIND_PAIRS_HAS_GEMMI>)
foreach(group linked planar ${later_groups})
  target_link_libraries(find_pairs_tool INTERFACE $<TARGET_OBJECTS:${group}_group> ${group}_group)
endforeach()

add_library(find_pairs_main OBJECT main.cpp)
target_link_libraries(find_pairs_main PUBLIC find_pairs_front)
add_executable(find_pairs)
target_link_libraries(find_pairs PRIVATE find_pairs_main find_pairs_tool)

# The same tool for examples/run, which gives a first answer before the later groups are compiled.
add_executable(find_pairs_on_demand EXCLUDE_FROM_ALL groups/on_demand.cpp)
set_target_properties(find_pairs_on_demand PROPERTIES ENABLE_EXPORTS ON)
target_link_libraries(find_pairs_on_demand PRIVATE find_pairs_main planar_group ${CMAKE_DL_LIBS})
target_compile_definitions(find_pairs_on_demand PRIVATE FIND_PAIRS_BUILD_FOLDER="${PROJECT_BINARY_DIR}"
                           FIND_PAIRS_BUILD_SCRIPT="${PROJECT_SOURCE_DIR}/scripts/build_module.sh")
foreach(group IN LISTS later_groups)
  set_target_properties(${group}_group PROPERTIES POSITION_INDEPENDENT_CODE ON)
  add_library(${group}_module MODULE EXCLUDE_FROM_ALL)
  target_link_libraries(${group}_module PRIVATE ${group}_group find_pairs_on_demand)
  target_link_options(${group}_module PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic-functions>)
  set_target_properties(${group}_module PROPERTIES PREFIX "" OUTPUT_NAME ${group} SUFFIX .so
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/modules)
endforeach()

# Map files are read by a program of its own, which find_pairs looks for beside itself.
find_package(GDAL 3.3 QUIET)
if(GDAL_FOUND)
  add_executable(find_pairs_gdal gdal/confinement.cpp gdal/layer.cpp gdal/main.cpp
                 gdal/stored_values.cpp)
  target_compile_features(find_pairs_gdal PRIVATE cxx_std_20)
  target_include_directories(find_pairs_gdal PRIVATE ${PROJECT_SOURCE_DIR}/examples)
  target_link_libraries(find_pairs_gdal PRIVATE GDAL::GDAL)
  # A sanitizer's runtime cannot live within the limits that the program sets itself.
  target_compile_options(find_pairs_gdal PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-sanitize=all>)
  target_link_options(find_pairs_gdal PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-sanitize=all>)
  add_dependencies(find_pairs find_pairs_gdal)
else()
  message(STATUS "GDAL 3.3 or later was not found, so find_pairs will read tables and GeoJSON alone")
endif()
