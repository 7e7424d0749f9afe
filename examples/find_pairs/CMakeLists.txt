find_package(CLI11 REQUIRED)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB reader_sources CONFIGURE_DEPENDS read/*.cpp maps/*.cpp)
add_library(find_pairs_readers STATIC ${reader_sources})
target_include_directories(find_pairs_readers PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(find_pairs_readers PUBLIC pairscope::pairscope Iconv::Iconv ZLIB::ZLIB)

file(GLOB tool_sources CONFIGURE_DEPENDS saved/*.cpp search/*.cpp picture/*.cpp write/*.cpp)
add_library(find_pairs_tool STATIC answerer.cpp command_line.cpp run.cpp ${tool_sources})
target_link_libraries(find_pairs_tool PUBLIC find_pairs_readers
                      PRIVATE aligned_packed shapes_packed solids_packed CLI11::CLI11)

# Optimising the argument parser would only make the build slower.
set_source_files_properties(command_line.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)

add_executable(find_pairs main.cpp)
target_link_libraries(find_pairs PRIVATE find_pairs_tool)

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
