# Run at install time. In ParaView's own prefix, links the plugin to where it is found by itself.

macro(install_link name target)
  set(link "${CMAKE_INSTALL_PREFIX}/${name}")
  message(STATUS "Installing: $ENV{DESTDIR}${link}")
  get_filename_component(folder "$ENV{DESTDIR}${link}" DIRECTORY)
  file(MAKE_DIRECTORY "${folder}")
  file(CREATE_LINK "${target}" "$ENV{DESTDIR}${link}" SYMBOLIC)
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${link}")
endmacro()

# With no variable set, ParaView's programs scan one folder: "plugins", beside themselves.
if(EXISTS "${CMAKE_INSTALL_PREFIX}/bin/pvpython")
  install_link(bin/plugins/ELBM ../../lib/paraview-plugins/ELBM)
else()
  get_filename_component(plugins "${CMAKE_INSTALL_PREFIX}/lib/paraview-plugins" ABSOLUTE)
  message(STATUS "For ParaView to find the plugin: export PV_PLUGIN_PATH='${plugins}'")
endif()

# Debian's plain python3 can import ParaView, and so this package too.
if(EXISTS "${CMAKE_INSTALL_PREFIX}/lib/python3/dist-packages/paraview")
  install_link(lib/python3/dist-packages/elbm ../../paraview-plugins/ELBM/python/elbm)
endif()
