# The library is static, so its users link what it needs. Its headers include none of these.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(hwy)
find_dependency(TBB)
find_dependency(ZLIB)

include("${CMAKE_CURRENT_LIST_DIR}/ELBMTargets.cmake")
