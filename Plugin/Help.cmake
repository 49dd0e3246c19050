# The pages of ParaView's built-in help, made from proxy_files. Sets help_arguments, for
# paraview_add_plugin.
set(help_arguments XML_DOCUMENTATION OFF)
if(NOT ELBM_HELP OR NOT PARAVIEW_USE_QT)
  return()
endif()

# ParaView stops the configuration if a tool is missing, so they are looked for first.
if(PARAVIEW_QT_MAJOR_VERSION GREATER 5)
  set(qt Qt${PARAVIEW_QT_MAJOR_VERSION})
  find_package(${qt} QUIET COMPONENTS Help Tools)
else()
  set(qt Qt5)
  find_package(Qt5 QUIET COMPONENTS Help)
endif()
if(ParaView_VERSION VERSION_GREATER_EQUAL 6)
  set(transformer xsltproc)
  find_program(ELBM_XSLT_PROGRAM xsltproc)
endif()
if(qt STREQUAL Qt5)
  set(transformer xmlpatterns)
  find_program(ELBM_XSLT_PROGRAM NAMES xmlpatterns-qt5 xmlpatterns
    HINTS "${Qt5_DIR}/../../../bin" "${Qt5_DIR}/../../../libexec/qt5/bin")
endif()
if(NOT ELBM_XSLT_PROGRAM OR NOT ${qt}_FOUND OR NOT TARGET ${qt}::qhelpgenerator)
  message(STATUS "The built-in help is left out: it needs ${transformer} and ${qt}'s help tools")
  return()
endif()

set(help_dir "${CMAKE_CURRENT_BINARY_DIR}/help")
set(help_files)
foreach(proxy_file IN LISTS proxy_files)
  cmake_path(GET proxy_file FILENAME name)
  # ParaView's help generator knows only its own kinds of proxy and no buttons, so it gets a copy
  # in its terms.
  file(READ "${proxy_file}" text)
  string(REGEX REPLACE "ELBM(Source|Writer)Proxy" "\\1Proxy" text "${text}")
  string(REPLACE ELBMCaseProxy SourceProxy text "${text}")
  string(REPLACE ELBMSummaryProperty StringVectorProperty text "${text}")
  string(REGEX REPLACE "<Property( name=[^ ]+ label)" "<IntVectorProperty\\1" text "${text}")
  string(REPLACE "</Property>" "</IntVectorProperty>" text "${text}")
  file(CONFIGURE OUTPUT "${help_dir}/${name}" CONTENT "${text}" @ONLY)
  # Nor does that of ParaView 5.11 notice a change.
  if("${help_dir}/${name}" IS_NEWER_THAN "${help_dir}/pages/ELBMProxyHelp.xslt")
    file(REMOVE "${help_dir}/pages/ELBMProxyHelp.xslt")
  endif()
  list(APPEND help_files "${help_dir}/${name}")
endforeach()

paraview_client_documentation(
  TARGET ELBMProxyHelp
  OUTPUT_DIR "${help_dir}/pages"
  XMLS ${help_files})
set(help_arguments DOCUMENTATION_DIR "${help_dir}/pages" DOCUMENTATION_DEPENDENCIES ELBMProxyHelp)
