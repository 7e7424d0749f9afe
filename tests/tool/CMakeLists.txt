pairscope_add_test(tool_readers_test JOINED
                   number_test.cpp plain_rows_test.cpp refusals_test.cpp saved_forms_test.cpp
                   wkt_test.cpp)
target_link_libraries(tool_readers_test PRIVATE find_pairs_readers)

pairscope_add_test(tool_test DATA JOINED answers_test.cpp cell_test.cpp clearances_test.cpp
                   decimals_property_test.cpp decimals_test.cpp depth_test.cpp faces_test.cpp
                   failures_test.cpp formats_test.cpp geojson_test.cpp hits_test.cpp layers_test.cpp
                   large_lists_test.cpp left_out_test.cpp meshes_test.cpp model_forms_test.cpp
                   molecules_test.cpp picture_test.cpp rules_test.cpp saved_index_test.cpp
                   shapes_test.cpp space_test.cpp summaries_test.cpp)
target_link_libraries(tool_test PRIVATE find_pairs_tool)
target_compile_definitions(tool_test PRIVATE EXPECTED_VERSION="${PROJECT_VERSION}"
                           HAS_GEMMI=$<TARGET_EXISTS:gemmi_group>)
if(NOT TARGET gemmi_group)
  message(WARNING "gemmi was not found, so mmCIF and the radii of atoms are not tested")
endif()

add_test(NAME tool_process_test
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/process_test.sh $<TARGET_FILE:find_pairs>)
add_test(NAME tool_overwrite_test
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/overwrite_test.sh $<TARGET_FILE:find_pairs>)
foreach(release 0_1 0_2 0_2_flags)
  add_test(NAME released_find_pairs_${release}
           COMMAND ${PROJECT_SOURCE_DIR}/tests/released/find_pairs_${release}.sh $<TARGET_FILE:find_pairs>)
endforeach()
# The tool that examples/run starts, which links each group of engines as it first needs it.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set_target_properties(find_pairs_on_demand PROPERTIES EXCLUDE_FROM_ALL OFF)
  add_test(NAME tool_on_demand_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/on_demand_test.sh
                                            $<TARGET_FILE:find_pairs_on_demand> ${PROJECT_BINARY_DIR})
endif()
if(TARGET find_pairs_gdal)
  add_test(NAME tool_maps_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/maps_test.sh
                                       $<TARGET_FILE:find_pairs> ${PAIRSCOPE_DATA_DIR})
  pairscope_add_test(tool_cut_maps_test cut_maps_test.cpp USES find_pairs_readers)
  add_dependencies(tool_cut_maps_test find_pairs_gdal)
  set_tests_properties(tool_cut_maps_test PROPERTIES
                       ENVIRONMENT FIND_PAIRS_GDAL=$<TARGET_FILE:find_pairs_gdal>)
else()
  message(WARNING "GDAL was not found, so map files are not tested")
endif()

# A sanitizer reserves terabytes of address space.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  add_test(NAME address_space_test
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/address_space_test.sh $<TARGET_FILE:find_pairs>)
  add_test(NAME tool_limits_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/limits_test.sh $<TARGET_FILE:find_pairs>)
endif()
