# The target ELBMPython, which puts the package elbm beside the plugin. The folder is spelt out,
# since asking the plugin's target for it is a dependency cycle on ParaView 6.
set(python_dir "${PROJECT_BINARY_DIR}/lib/paraview-plugins/ELBM/python/elbm")
find_program(ELBM_PYTHON NAMES python3 python REQUIRED DOC "Any Python from 3.9, for the build")

# The keywords, for help() and for type checkers.
set(python_written "${python_dir}/_signatures.py" "${python_dir}/__init__.pyi")
set(python_writer "${CMAKE_CURRENT_SOURCE_DIR}/python/write_signatures.py")
set(python_init "${CMAKE_CURRENT_SOURCE_DIR}/python/elbm/__init__.py")
add_custom_command(OUTPUT ${python_written}
  COMMAND "${ELBM_PYTHON}" "${python_writer}" "${PROJECT_VERSION}" "${python_init}"
    "${CMAKE_CURRENT_BINARY_DIR}" ${python_written}
  DEPENDS "${python_writer}" "${python_init}" "${CMAKE_CURRENT_BINARY_DIR}/properties.json"
    ${proxy_files}
  VERBATIM)

file(GLOB python_files CONFIGURE_DEPENDS python/elbm/*.*)
file(GLOB python_formats CONFIGURE_DEPENDS python/elbm/_formats/*.py)
add_custom_target(ELBMPython
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${python_dir}/_formats"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${python_files} "${python_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${python_formats} "${python_dir}/_formats"
  DEPENDS ${python_written}
  COMMENT "Copying the Python package")
add_dependencies(ELBMPython ELBMProperties)
