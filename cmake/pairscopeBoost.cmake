# Chooses Boost's headers, for the build and for the installed package alike. It needs no FindBoost,
# which CMake 3.30 withdrew.

# Sets `out` to the first of the folders that holds Boost's headers, or to nothing.
function(_pairscope_first_boost_folder out)
  foreach(folder IN LISTS ARGN)
    string(REGEX REPLACE "^\\$<BUILD_INTERFACE:|>$" "" folder "${folder}")
    if(EXISTS "${folder}/boost/version.hpp")
      set(${out} "${folder}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  set(${out} "" PARENT_SCOPE)
endfunction()

# Sets `out` to the headers under Boost_ROOT, unless it has a package file for find_package.
function(_pairscope_bare_boost_folder out)
  set(${out} "" PARENT_SCOPE)
  file(TO_CMAKE_PATH "$ENV{Boost_ROOT}" roots_of_environment)
  foreach(root IN LISTS Boost_ROOT roots_of_environment)
    get_filename_component(root "${root}" ABSOLUTE BASE_DIR "${CMAKE_SOURCE_DIR}")
    file(GLOB package_files "${root}/lib*/cmake/Boost*/BoostConfig.cmake"
                            "${root}/lib/*/cmake/Boost*/BoostConfig.cmake")
    if(package_files)
      return()
    endif()
    _pairscope_first_boost_folder(folder "${root}" "${root}/include")
    if(folder)
      set(${out} "${folder}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# Defines the target pairscope::boost, from the first of:
#   1. the Boost that the project has found already, since a program must not mix two;
#   2. bare headers under Boost_ROOT. Boost's own targets and variables are left unset, so that a
#      later find_package(Boost) gives what it would without us;
#   3. Boost::headers, which the caller must then find.
# Sets pairscope_boost_is_missing in the last case, pairscope_boost_folder to the headers if they are
# in one known folder, and pairscope_boost_error if they are older than `oldest`.
function(_pairscope_choose_boost oldest)
  set(folder "")
  set(bare FALSE)
  if(TARGET Boost::headers)
    get_target_property(folders Boost::headers INTERFACE_INCLUDE_DIRECTORIES)
    _pairscope_first_boost_folder(folder ${folders})
  else()
    _pairscope_bare_boost_folder(folder)
    set(bare "${folder}")
  endif()
  if(TARGET Boost::headers OR bare)
    set(pairscope_boost_is_missing FALSE PARENT_SCOPE)
  else()
    set(pairscope_boost_is_missing TRUE PARENT_SCOPE)
  endif()
  set(pairscope_boost_folder "${folder}" PARENT_SCOPE)
  set(pairscope_boost_error "" PARENT_SCOPE)

  if(folder)
    file(STRINGS "${folder}/boost/version.hpp" line REGEX "^#define BOOST_VERSION +[0-9]+")
    string(REGEX MATCH "[0-9]+" number "${line}")
    math(EXPR major "0${number} / 100000")
    math(EXPR minor "0${number} / 100 % 1000")
    if("${major}.${minor}" VERSION_LESS oldest)
      set(pairscope_boost_error
          "pairscope needs Boost ${oldest} or later, but ${folder} holds ${major}.${minor}"
          PARENT_SCOPE)
      return()
    endif()
  endif()

  if(TARGET pairscope::boost)
    return()
  endif()
  add_library(pairscope::boost INTERFACE IMPORTED)
  if(bare)
    target_include_directories(pairscope::boost SYSTEM INTERFACE "${folder}")
    target_compile_definitions(pairscope::boost INTERFACE BOOST_ALL_NO_LIB)
  else()
    target_link_libraries(pairscope::boost INTERFACE Boost::headers)
    # Boost's own source tree keeps each library's headers apart, behind a target of its own.
    foreach(library geometry interprocess multiprecision)
      target_link_libraries(pairscope::boost INTERFACE $<TARGET_NAME_IF_EXISTS:Boost::${library}>)
    endforeach()
  endif()
endfunction()
