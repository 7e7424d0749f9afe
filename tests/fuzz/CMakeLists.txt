# Each file here is a libFuzzer target. The preset "fuzz" adds the instrumentation.
file(GLOB targets CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS targets)
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(fuzz_${name} PRIVATE pairscope::pairscope)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()

target_link_libraries(fuzz_readers PRIVATE find_pairs_readers)
target_link_libraries(fuzz_engines PRIVATE editable_fixtures ${shape_fixtures})
target_link_libraries(fuzz_files PRIVATE aligned_packed aligned_worst_case ${shape_fixtures} solids_packed)
