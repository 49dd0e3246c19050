file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cxx)
file(GLOB_RECURSE wrapped CONFIGURE_DEPENDS vtk*.h)
elbm_unify(units ${sources})
vtk_module_add_module(ELBM::Filters FORCE_STATIC SOURCES ${units} HEADERS ${wrapped})
vtk_module_link(ELBM::Filters PRIVATE ELBMCore ELBMWarnings ${CMAKE_DL_LIBS})

# VTK's wrappers include a class's header by its bare name, and so does the code.
list(TRANSFORM wrapped REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
list(TRANSFORM folders REPLACE ".+" "$<BUILD_INTERFACE:\\0>")
vtk_module_include(ELBM::Filters PUBLIC ${folders})
