add_compile_options(${strict_warnings})

# Each file here is a short program, and a test that passes if it runs to its end.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS programs)
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  file(READ ${source} code)
  use_compiled_engines(example_${name} "${code}")
  add_test(NAME example_${name} COMMAND example_${name})
endforeach()

if(PAIRSCOPE_BUILD_MPI_EXAMPLE)
  add_subdirectory(mpi)
endif()
