# A project that uses pairscope. ROUTE says how, and SOURCE from where. OWN_BOOST says whether
# it finds Boost for itself, "before" or "after". VENDORED_BOOST is the folders of a Boost in its own
# tree, and VENDORED_TARGET the target that has them.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)
enable_testing()

if(OWN_BOOST STREQUAL "before")
  find_package(Boost REQUIRED CONFIG)
endif()

if(VENDORED_BOOST)
  foreach(library headers geometry)
    add_library(boost_${library} INTERFACE)
    add_library(Boost::${library} ALIAS boost_${library})
  endforeach()
  target_include_directories(boost_${VENDORED_TARGET} INTERFACE
                             $<BUILD_INTERFACE:${VENDORED_BOOST}> $<INSTALL_INTERFACE:include>)
endif()

if(ROUTE STREQUAL "find_package")
  find_package(pairscope ${WANTED_VERSION} REQUIRED)
  find_package(pairscope REQUIRED) # as a second dependency would
elseif(ROUTE STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(pairscope GIT_REPOSITORY ${SOURCE} GIT_TAG main)
  FetchContent_MakeAvailable(pairscope)
else()
  add_subdirectory(${SOURCE} pairscope)
endif()

if(OWN_BOOST STREQUAL "after")
  find_package(Boost REQUIRED CONFIG)
endif()

set(PROGRAM small.cpp CACHE STRING "The source file")
add_executable(consumer ${PROGRAM})
if(OWN_BOOST)
  target_link_libraries(consumer PRIVATE Boost::headers)
  message(STATUS "own Boost: ${Boost_INCLUDE_DIRS}")
endif()
target_link_libraries(consumer PRIVATE pairscope::pairscope)
target_compile_options(consumer PRIVATE -Wall -Wextra -Werror)
set_target_properties(consumer PROPERTIES NO_SYSTEM_FROM_IMPORTED ON) # or warnings would be hidden
