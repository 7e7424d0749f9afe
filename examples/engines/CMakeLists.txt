# The engines that the examples and the tests share. Each library is built only if it is used.

add_library(engines_header INTERFACE)
target_include_directories(engines_header INTERFACE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(engines_header INTERFACE pairscope::pairscope)

foreach(policy packed worst_case)
  foreach(kind planar spatial shapes solids)
    add_library(${kind}_${policy} STATIC EXCLUDE_FROM_ALL ${kind}.cpp)
    target_compile_definitions(${kind}_${policy} PRIVATE POLICY=${policy})
    target_compile_options(${kind}_${policy} PRIVATE ${strict_warnings})
    target_link_libraries(${kind}_${policy} PUBLIC engines_header)
  endforeach()
  add_library(aligned_${policy} INTERFACE)
  target_link_libraries(aligned_${policy} INTERFACE planar_${policy} spatial_${policy})
endforeach()

# `one_pass` shares its join with the pair cache.
foreach(kind planar spatial shapes solids)
  target_compile_definitions(${kind}_packed PRIVATE WITH_ONE_PASS)
endforeach()

# find_pairs may load these as modules.
set_target_properties(spatial_packed shapes_packed solids_packed PROPERTIES POSITION_INDEPENDENT_CODE ON)

# Even a quick build tests the default policy as users compile it.
if(PAIRSCOPE_QUICK AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT CMAKE_CROSSCOMPILING)
  foreach(kind planar spatial shapes solids)
    target_compile_options(${kind}_packed PRIVATE -O2)
  endforeach()
endif()

# Parsing the engines would be most of a short program's compile time.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
foreach(kind aligned shapes)
  add_library(${kind}_prelude OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
  target_link_libraries(${kind}_prelude PRIVATE engines_header)
  target_compile_options(${kind}_prelude PRIVATE ${strict_warnings} $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  target_precompile_headers(${kind}_prelude PRIVATE ${kind}.hpp)
endforeach()

# Lets a short program that includes only the library's headers take its engine from here. Whatever
# else it instantiates is not worth optimising.
function(use_compiled_engines target code)
  set(kind aligned)
  if(code MATCHES "shape_index|one_pass")
    set(kind shapes)
  endif()
  target_link_libraries(${target} PRIVATE aligned_packed ${kind}_packed)
  if(code MATCHES "pairscope::(ball|triangle)|point<[a-z]+, 3")
    target_link_libraries(${target} PRIVATE solids_packed)
  endif()
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    return()
  endif()
  target_compile_options(${target} PRIVATE -O0)
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    target_compile_options(${target} PRIVATE "SHELL:-include engines/${kind}.hpp")
  else()
    target_precompile_headers(${target} REUSE_FROM ${kind}_prelude)
  endif()
endfunction()
