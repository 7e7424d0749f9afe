cmake_minimum_required(VERSION 3.21)
project(pairscope VERSION 0.1.0 LANGUAGES CXX)

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Threads REQUIRED)

add_library(pairscope INTERFACE)
add_library(pairscope::pairscope ALIAS pairscope)
target_include_directories(pairscope INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(pairscope INTERFACE cxx_std_20)
target_link_libraries(pairscope INTERFACE Boost::headers Threads::Threads)

option(PAIRSCOPE_BUILD_TESTS "Build the tests" OFF)
set(PAIRSCOPE_DATA_DIR "" CACHE PATH "Folder of real data sets; tests skip them without it")

if(PAIRSCOPE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
