# elbm_unify(<variable> <source>...)
#
# Sets the variable to the translation units of those sources: one for each folder, which includes
# the folder's files. Parsing Eigen, fmt, oneTBB, VTK or GoogleTest takes longer than most files'
# own code, in the compiler and in clang-tidy. So the names that are local to a file must differ
# within its folder.
#
# A source that Highway compiles once for each instruction set includes itself, and stays alone.
# With ELBM_UNITY off they all do, which shows whether each includes what it uses.
#
# The folders that no benchmark spends time in are optimised less, which saves a third of their
# compile time.
set(ELBM_COLD_FOLDERS "^(Solver(-(checkpoint|dsmc-(files|plan|sparta)|problem|request|system))?|\
Filters-(algorithms|pipeline|postprocessing|proxies|viewing)|tests-(unit|validation))$")

function(elbm_unify variable)
  set(units)
  set(names)
  foreach(source IN LISTS ARGN)
    file(STRINGS "${source}" dispatched REGEX "^#include <hwy/foreach_target.h>")
    if(dispatched OR NOT ELBM_UNITY)
      list(APPEND units "${source}")
      continue()
    endif()
    get_filename_component(folder "${source}" DIRECTORY)
    file(RELATIVE_PATH name "${PROJECT_SOURCE_DIR}" "${folder}")
    string(REPLACE "/" "-" name "${name}")
    list(APPEND names "${name}")
    file(RELATIVE_PATH source "${PROJECT_BINARY_DIR}/units" "${source}")
    string(APPEND text_${name} "#include \"${source}\"  // NOLINT(bugprone-suspicious-include)\n")
  endforeach()

  list(REMOVE_DUPLICATES names)
  foreach(name IN LISTS names)
    # Clang's analyser follows paths in included sources only under a file of this name.
    set(unit "${PROJECT_BINARY_DIR}/units/UnifiedSource-${name}.cxx")
    file(CONFIGURE OUTPUT "${unit}" CONTENT "@text_${name}@" @ONLY)
    if(name MATCHES "${ELBM_COLD_FOLDERS}")
      set_property(SOURCE "${unit}" PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
    endif()
    list(APPEND units "${unit}")
  endforeach()
  set(${variable} "${units}" PARENT_SCOPE)
endfunction()
