# The engines that the examples and the tests share. Each library is built only if it is used.

add_library(engines_header INTERFACE)
target_include_directories(engines_header INTERFACE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(engines_header INTERFACE pairscope::pairscope)

foreach(policy packed worst_case)
  foreach(kind aligned shapes solids)
    add_library(${kind}_${policy} STATIC EXCLUDE_FROM_ALL ${kind}.cpp)
    target_compile_definitions(${kind}_${policy} PRIVATE POLICY=${policy})
    target_compile_options(${kind}_${policy} PRIVATE ${strict_warnings})
    target_link_libraries(${kind}_${policy} PUBLIC engines_header)
  endforeach()
endforeach()

# Lets a short program that includes only the library's headers take its engine from here. Whatever
# else it instantiates is not worth optimising.
function(use_compiled_engines target code)
  set(kind aligned)
  if(code MATCHES "shape_index")
    set(kind shapes)
  endif()
  target_link_libraries(${target} PRIVATE aligned_packed ${kind}_packed)
  if(code MATCHES "pairscope::(ball|triangle)")
    target_link_libraries(${target} PRIVATE solids_packed)
  endif()
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -O0 "SHELL:-include engines/${kind}.hpp")
  endif()
endfunction()
