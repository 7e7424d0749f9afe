# A project that uses pairscope. ROUTE says how, and SOURCE from where.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)
enable_testing()

if(ROUTE STREQUAL "find_package")
  find_package(pairscope ${WANTED_VERSION} REQUIRED)
elseif(ROUTE STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(pairscope GIT_REPOSITORY ${SOURCE} GIT_TAG main)
  FetchContent_MakeAvailable(pairscope)
else()
  add_subdirectory(${SOURCE} pairscope)
endif()

add_executable(consumer main.cpp version.cpp)
target_link_libraries(consumer PRIVATE pairscope::pairscope)
target_compile_options(consumer PRIVATE -Wall -Wextra -Werror)
set_target_properties(consumer PROPERTIES NO_SYSTEM_FROM_IMPORTED ON) # or warnings would be hidden
