# The Debian package, which cpack makes from the install rules.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME paraview-elbm)
set(CPACK_PACKAGE_CONTACT "ELBM for ParaView")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "ParaView plugin for rarefied gas flow in micro-devices")
set(CPACK_PACKAGE_DESCRIPTION "Solves gas flow at any Knudsen number in channels, drawings, scans
and CAD parts, and writes initial conditions for DSMC. Includes the Python
package elbm, and the solver as a C++ library.")
set(CPACK_STRIP_FILES ON)
# InstallLinks.cmake must see the true prefix.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# This finds the libraries, and with them the version of ParaView that the plugin was built for.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "python3, python3-numpy, python3-paraview, python3-pil, python3-tifffile")
# The GUI's icons, the examples' plots, and what a program that links the solver needs.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "libqt5svg5, python3-matplotlib, libfmt-dev, libhwy-dev, libtbb-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS openfoam)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_LIST_DIR}/prerm")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
