# The proxies share properties by including the fragments in xml/. Inheriting them from a base
# proxy would leave them out of the built-in help.
set(xml_dir "${PROJECT_SOURCE_DIR}/xml")
set(fragments Ports Case ResultInput Status)
set(proxies ELBMSource ELBMKnudsenSweep ELBMFlowRate ELBMKnudsen ELBMDSMCSeed ELBMStoredData)
list(APPEND fragments Export Sampling)
list(APPEND proxies ELBMDSMCParticles ELBMSPARTAWriter ELBMFoamWriter)
list(APPEND fragments Geometry Shape Sweep)
list(APPEND proxies ELBMReader ELBMSolver ELBMGeometrySweep)
list(APPEND fragments LongRun Motion Summary)
list(APPEND proxies ELBMResidualHistory ELBMGeometry ELBMPorts ELBMWallLoads)

set(proxy_files)
foreach(proxy IN LISTS proxies)
  set(knudsen_visibility default)
  set(animation_entry [[<Entry value="2" text="Animation"/>]])
  set(animation_help "Animation offers those time steps to ParaView's player.")
  if(proxy MATCHES "Sweep$")
    set(knudsen_visibility never)
    set(animation_entry)
    set(animation_help)
  endif()
  set(estimate_visibility default)
  set(ports_visibility default)
  if(proxy MATCHES "^ELBM(Source|KnudsenSweep)$")  # whose Summary follows every edit
    set(estimate_visibility never)
    set(ports_visibility advanced)
  endif()
  foreach(fragment IN LISTS fragments)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${xml_dir}/${fragment}.xml")
    file(READ "${xml_dir}/${fragment}.xml" text)
    string(CONFIGURE "${text}" ${fragment} @ONLY)
  endforeach()
  configure_file("${xml_dir}/${proxy}.xml" "${proxy}.xml" @ONLY)
  list(APPEND proxy_files "${CMAKE_CURRENT_BINARY_DIR}/${proxy}.xml")
endforeach()

include(Help.cmake)

# The server runs the algorithms, and the client has the proxies' classes.
paraview_add_plugin(ELBM
  REQUIRED_ON_CLIENT REQUIRED_ON_SERVER
  VERSION "${PROJECT_VERSION}"
  MODULES ELBM::Filters
  MODULE_FILES "${PROJECT_SOURCE_DIR}/Filters/vtk.module"
  SERVER_MANAGER_XML ${proxy_files}
  SOURCES PythonPath.cxx
  EXTRA_INCLUDES PythonPath.h SessionWatcher.h
  INITIALIZERS elbm::extendPythonPath elbm::vtk::watchSessions
  ${help_arguments})
target_link_libraries(ELBM PRIVATE VTK::PythonInterpreter ${CMAKE_DL_LIBS})

set_property(TARGET vtkELBMFiltersCS PROPERTY UNITY_BUILD ${ELBM_UNITY})
set_property(TARGET vtkELBMFiltersCS PROPERTY UNITY_BUILD_BATCH_SIZE 0)

add_executable(elbm_properties PrintProperties.cxx)
target_link_libraries(elbm_properties PRIVATE ELBMCore ELBMWarnings)
add_custom_command(OUTPUT properties.json
  COMMAND elbm_properties properties.json DEPENDS elbm_properties)
add_custom_target(ELBMProperties DEPENDS properties.json)
add_dependencies(ELBM ELBMProperties)

include(Python.cmake)
add_dependencies(ELBM ELBMPython)

# This drops ParaView's own install rules, which would add the module's headers and archives.
set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
set_property(TARGET ELBM PROPERTY EXCLUDE_FROM_ALL OFF)
