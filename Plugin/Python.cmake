# The target ELBMPython, which puts the package elbm beside the plugin. The folder is spelt out,
# since asking the plugin's target for it is a dependency cycle on ParaView 6.
set(python_dir "${PROJECT_BINARY_DIR}/lib/paraview-plugins/ELBM/python/elbm")
file(GLOB python_files CONFIGURE_DEPENDS python/elbm/*.*)
add_custom_target(ELBMPython
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${python_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${python_files} "${python_dir}"
  COMMENT "Copying the Python package")
