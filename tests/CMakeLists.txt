find_package(GTest REQUIRED)
find_package(hwy REQUIRED)
include(GoogleTest)
set(ELBM_TEST_TIMEOUT 600 CACHE STRING "The seconds after which a test of the solver has hung")

file(GLOB sources CONFIGURE_DEPENDS support/*.cxx)
elbm_unify(units ${sources})
add_library(ELBMTestSupport STATIC ${units})
target_include_directories(ELBMTestSupport PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(ELBMTestSupport
  PUBLIC "ELBM_TEST_DATA=\"${CMAKE_CURRENT_SOURCE_DIR}/data\"")
target_link_libraries(ELBMTestSupport
  PUBLIC ELBMCore ELBMWarnings hwy::hwy GTest::gmock GTest::gtest)

foreach(suite unit validation)
  file(GLOB sources CONFIGURE_DEPENDS "${suite}/*.cxx")
  elbm_unify(units ${sources})
  add_executable(${suite}_tests ${units})
  target_link_libraries(${suite}_tests PRIVATE ELBMTestSupport GTest::gtest_main)
  gtest_discover_tests(${suite}_tests TEST_PREFIX "${suite}." DISCOVERY_MODE PRE_TEST
    NO_PRETTY_VALUES PROPERTIES TIMEOUT ${ELBM_TEST_TIMEOUT})
endforeach()

if(ELBM_PLUGIN)
  find_program(PARAVIEW paraview HINTS "${paraview_programs}" REQUIRED)
  find_program(XVFB_RUN xvfb-run REQUIRED)
  # Two that look for a free display at once could pick the same, so each looks from its own number.
  set(display 100)
  macro(add_test_with_display name)
    math(EXPR display "${display} + 10")
    add_test(NAME ${name}
      COMMAND "${XVFB_RUN}" -n ${display} -a -s "-screen 0 1600x1200x24 -noreset" ${ARGN})
  endmacro()
  set(environment
    "PV_PLUGIN_PATH=${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/paraview-plugins"
    "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/pipeline"  # for support.py
    "ELBM_MPI=$<BOOL:${ELBM_MPI}>"
    PYTHONDONTWRITEBYTECODE=1)

  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS test_*.py)
  foreach(script IN LISTS scripts)
    get_filename_component(name "${script}" NAME_WE)
    get_filename_component(folder "${script}" DIRECTORY)
    get_filename_component(suite "${folder}" NAME)
    if(name MATCHES "^test_(docs|examples|gui|install|ranks|tutorial|views)$")
      add_test_with_display(${suite}.${name} "${PVPYTHON}" "${script}")
      set_tests_properties(${suite}.${name} PROPERTIES COST 100) # the longest start first
    else()
      add_test(NAME ${suite}.${name} COMMAND "${PVPYTHON}" "${script}")
    endif()
    # A script that has run no test must not pass, and pvpython's exit status says little.
    set_tests_properties(${suite}.${name} PROPERTIES
      ENVIRONMENT "${environment}" TIMEOUT 600 SKIP_RETURN_CODE 77
      ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${paraview_programs}"
      PASS_REGULAR_EXPRESSION "Ran [1-9][0-9]* tests? in [^\n]*\n\nOK")
  endforeach()

  # Ranks wait for each other, so a test beside them would slow them several times over.
  set_tests_properties(pipeline.test_ranks PROPERTIES PROCESSORS 3 COST 1000)
  set_tests_properties(pipeline.test_docs pipeline.test_install
    PROPERTIES RESOURCE_LOCK build_folder)

  file(GLOB scripts CONFIGURE_DEPENDS gui/*.xml)
  foreach(script IN LISTS scripts)
    get_filename_component(name "${script}" NAME_WE)
    add_test_with_display(gui.${name} "${PARAVIEW}" --dr "--test-script=${script}" --exit)
    set_tests_properties(gui.${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 300)
  endforeach()
endif()

if(ELBM_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
