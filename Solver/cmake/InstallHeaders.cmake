# Run at install time. Installs the public headers and all that they include under include/elbm,
# and makes them include each other by that name, so that users need no other include path.
cmake_policy(VERSION 3.22)

set(pending Simulation.h Solve.h Sweep.h analysis/FlowRate.h)
set(installed)
while(pending)
  list(POP_FRONT pending header)
  if(header IN_LIST installed)
    continue()
  endif()
  list(APPEND installed "${header}")

  file(READ "${CMAKE_CURRENT_LIST_DIR}/../${header}" text)
  string(REGEX MATCHALL "#include \"[^\"]+" includes "${text}")
  list(TRANSFORM includes REPLACE "#include \"" "")
  list(APPEND pending ${includes})

  string(REPLACE "#include \"" "#include \"elbm/" text "${text}")
  set(file "${CMAKE_INSTALL_PREFIX}/include/elbm/${header}")
  message(STATUS "Installing: $ENV{DESTDIR}${file}")
  file(WRITE "$ENV{DESTDIR}${file}" "${text}")
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${file}")
endwhile()
