find_package(CLI11 REQUIRED)
find_package(Iconv REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB reader_sources CONFIGURE_DEPENDS read/*.cpp)
add_library(find_pairs_readers STATIC ${reader_sources})
target_include_directories(find_pairs_readers PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(find_pairs_readers PUBLIC pairscope::pairscope Iconv::Iconv ZLIB::ZLIB)

file(GLOB tool_sources CONFIGURE_DEPENDS search/*.cpp picture/*.cpp write/*.cpp)
add_library(find_pairs_tool STATIC command_line.cpp run.cpp ${tool_sources})
target_link_libraries(find_pairs_tool PUBLIC find_pairs_readers
                      PRIVATE aligned_packed shapes_packed CLI11::CLI11)

# Optimising the argument parser would only make the build slower.
set_source_files_properties(command_line.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)

add_executable(find_pairs main.cpp)
target_link_libraries(find_pairs PRIVATE find_pairs_tool)
