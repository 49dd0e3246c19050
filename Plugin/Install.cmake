# Installs the plugin with its Python package, the pages and the examples.
find_program(PVPYTHON pvpython HINTS "${ParaView_PREFIX_PATH}/bin" REQUIRED)
cmake_path(GET PVPYTHON PARENT_PATH paraview_programs)
file(REAL_PATH "${paraview_programs}" paraview_programs)  # /bin may be a link to /usr/bin
cmake_path(GET paraview_programs PARENT_PATH paraview_prefix)
if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT)
  set_property(CACHE CMAKE_INSTALL_PREFIX PROPERTY VALUE "${paraview_prefix}")
endif()

install(TARGETS ELBM LIBRARY DESTINATION lib/paraview-plugins/ELBM)
set(package lib/paraview-plugins/ELBM/python/elbm)
install(DIRECTORY Plugin/python/elbm/ DESTINATION ${package} PATTERN __pycache__ EXCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/${package}/_signatures.py"
  "${PROJECT_BINARY_DIR}/${package}/__init__.pyi" DESTINATION ${package})
install(FILES README.md DESTINATION share/doc/paraview-elbm)
install(DIRECTORY docs examples DESTINATION share/doc/paraview-elbm PATTERN __pycache__ EXCLUDE)
install(SCRIPT Plugin/InstallLinks.cmake)
