cmake_minimum_required(VERSION 3.22)
project(ELBM VERSION 0.1.0 LANGUAGES C CXX)

option(ELBM_PLUGIN "Build the ParaView plugin, and not the solver alone" ON)
option(ELBM_HELP "Build the plugin's pages of ParaView's help, if the tools are there" ON)
option(ELBM_TESTS "Build the tests" ON)
option(ELBM_BENCHMARKS "Build the benchmarks, which need Palabos" OFF)
option(ELBM_UNITY "Compile each folder as one translation unit" ON)
option(ELBM_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(CMakeDependentOption)
include(GNUInstallDirs)
include(cmake/Unify.cmake)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

add_library(ELBMWarnings INTERFACE)
target_compile_options(ELBMWarnings INTERFACE
  -Wall -Wextra -Wshadow $<$<BOOL:${ELBM_WERROR}>:-Werror>)

add_subdirectory(Solver)

if(ELBM_PLUGIN)
  # VTK 9.5's functions pass empty arguments, of which CMake 3.31 would warn.
  set(CMAKE_POLICY_DEFAULT_CMP0174 OLD)
  # Without components, ParaView asks for about a hundred more packages.
  find_package(ParaView 5.11 REQUIRED
    COMPONENTS RemotingServerManager RemotingCore RemotingClientServerStream)
  if(NOT PARAVIEW_USE_PYTHON)
    message(FATAL_ERROR "The plugin needs a ParaView with Python, and that in ${ParaView_DIR} has "
      "none. Set ParaView_DIR to another, or ELBM_PLUGIN=OFF for the solver alone.")
  endif()
  cmake_dependent_option(ELBM_MPI "Let the plugin run on several ranks" ON PARAVIEW_USE_MPI OFF)
  set(BUILD_SHARED_LIBS ON)
  paraview_plugin_scan(
    PLUGIN_FILES "${PROJECT_SOURCE_DIR}/Plugin/paraview.plugin"
    PROVIDES_PLUGINS plugins
    ENABLE_BY_DEFAULT ON)
  paraview_plugin_build(
    PLUGINS ${plugins}
    LIBRARY_DESTINATION lib
    LIBRARY_SUBDIRECTORY paraview-plugins
    ADD_INSTALL_RPATHS OFF)
  include(Plugin/Install.cmake)
  if(paraview_prefix STREQUAL /usr AND EXISTS /etc/debian_version)
    include(Plugin/Package.cmake)
  endif()
endif()

if(ELBM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
