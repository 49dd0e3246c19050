find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)

add_library(ELBMCore STATIC
  Solve.cxx
  Sweep.cxx
  analysis/Caveats.cxx
  analysis/FlowRate.cxx
  analysis/Knudsen.cxx
  analysis/Reference.cxx
  dsmc/Seed.cxx
  lattice/Boundary.cxx
  lattice/Engine.cxx
  lattice/HalfwayWall.cxx
  lattice/Kernel.cxx
  lattice/Lattice.cxx
  lattice/Layout.cxx
  lattice/Links.cxx
  lattice/March.cxx
  lattice/Moments.cxx
  lattice/OnNodeWall.cxx
  lattice/Snapshot.cxx
  lattice/Start.cxx
  lattice/Units.cxx
  numerics/Convergence.cxx
  numerics/GaussLegendre.cxx
  problem/Estimate.cxx
  problem/Gas.cxx
  problem/Memory.cxx
  problem/Monitor.cxx
  problem/Problem.cxx)
target_include_directories(ELBMCore PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(ELBMCore
  PUBLIC fmt::fmt TBB::tbb
  PRIVATE Eigen3::Eigen hwy::hwy ELBMWarnings)
# The kernels keep vectors in arrays, which vectors of run-time length do not allow. SSSE3 would
# lengthen the build for processors that the portable code serves as well.
target_compile_definitions(ELBMCore PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
