include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Nothing is compiled, so the package files go where every architecture finds them.
set(cmake_dir ${CMAKE_INSTALL_DATADIR}/cmake/pairscope)
set(pkgconfig_dir ${CMAKE_INSTALL_DATADIR}/pkgconfig)

install(DIRECTORY include/pairscope TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/pairscope)
install(TARGETS pairscope EXPORT pairscope INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT pairscope NAMESPACE pairscope:: FILE pairscopeTargets.cmake DESTINATION ${cmake_dir})

configure_file(${CMAKE_CURRENT_LIST_DIR}/pairscopeConfig.cmake.in pairscopeConfig.cmake @ONLY)
write_basic_package_version_file(pairscopeConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/pairscopeConfig.cmake
              ${PROJECT_BINARY_DIR}/pairscopeConfigVersion.cmake
              ${CMAKE_CURRENT_LIST_DIR}/pairscopeBoost.cmake
        DESTINATION ${cmake_dir})

# The headers are named relative to the .pc file, so that an installed tree can be moved.
file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(boost_flag "")
if(pairscope_boost_folder AND NOT pairscope_boost_folder IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
  set(boost_flag " -I${pairscope_boost_folder}")
endif()
configure_file(${CMAKE_CURRENT_LIST_DIR}/pairscope.pc.in pairscope.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pairscope.pc DESTINATION ${pkgconfig_dir})

if(TARGET find_pairs)
  # examples/run builds only as much of the tool as it needs.
  install(CODE "execute_process(COMMAND \"${CMAKE_COMMAND}\" --build \"${PROJECT_BINARY_DIR}\"
                --config \"$<CONFIG>\" --target find_pairs COMMAND_ERROR_IS_FATAL ANY)")
  install(TARGETS find_pairs)
endif()
if(TARGET find_pairs_gdal)
  install(TARGETS find_pairs_gdal)
endif()
