find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cxx)
elbm_unify(units ${sources})
add_library(ELBMCore STATIC ${units})
target_include_directories(ELBMCore PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>")
target_link_libraries(ELBMCore
  PUBLIC $<BUILD_INTERFACE:Eigen3::Eigen> fmt::fmt TBB::tbb
  PRIVATE hwy::hwy ZLIB::ZLIB $<BUILD_INTERFACE:ELBMWarnings>)
# The kernels keep vectors in arrays, which vectors of run-time length do not allow. The SSE targets
# would lengthen the build for old processors, which the portable code serves.
target_compile_definitions(ELBMCore PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

include(cmake/Install.cmake)
