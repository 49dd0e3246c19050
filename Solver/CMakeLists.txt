find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)

add_library(ELBMCore STATIC
  Automatic.cxx
  Solve.cxx
  Sweep.cxx
  analysis/Caveats.cxx
  analysis/FlowRate.cxx
  analysis/Knudsen.cxx
  analysis/LocalGap.cxx
  analysis/Reference.cxx
  dsmc/Blocks.cxx
  dsmc/CaseFolder.cxx
  dsmc/Face.cxx
  dsmc/Foam.cxx
  dsmc/FoamMesh.cxx
  dsmc/FoamPatches.cxx
  dsmc/FoamPolyMesh.cxx
  dsmc/Manifest.cxx
  dsmc/Plan.cxx
  dsmc/Sampler.cxx
  dsmc/Seed.cxx
  dsmc/SeedField.cxx
  dsmc/Sparta.cxx
  dsmc/SpartaEnds.cxx
  dsmc/SpartaScript.cxx
  dsmc/SpartaSurface.cxx
  dsmc/StagedFile.cxx
  dsmc/Stream.cxx
  geometry/Gap.cxx
  geometry/Regions.cxx
  geometry/Survey.cxx
  geometry/Pooling.cxx
  kinetic/Blocks.cxx
  kinetic/Developed.cxx
  kinetic/Domain.cxx
  kinetic/Edges.cxx
  kinetic/Engine.cxx
  kinetic/Faces.cxx
  kinetic/Fluxes.cxx
  kinetic/Iteration.cxx
  kinetic/Mesh.cxx
  kinetic/Output.cxx
  kinetic/Staircase.cxx
  kinetic/Steady.cxx
  kinetic/Sweep.cxx
  kinetic/Synthetic.cxx
  kinetic/Tasks.cxx
  kinetic/Transient.cxx
  lattice/BoxBoundary.cxx
  lattice/Engine.cxx
  lattice/GeneralCollision.cxx
  lattice/HalfwayWall.cxx
  lattice/Kernel.cxx
  lattice/Lattice.cxx
  lattice/Layout.cxx
  lattice/Links.cxx
  lattice/March.cxx
  lattice/Moments.cxx
  lattice/ObstacleBoundary.cxx
  lattice/OnNodeWall.cxx
  lattice/Rules.cxx
  lattice/Snapshot.cxx
  lattice/Start.cxx
  lattice/Units.cxx
  model/Collisions.cxx
  model/Equilibrium.cxx
  model/VelocitySet.cxx
  numerics/Anderson.cxx
  numerics/Convergence.cxx
  numerics/Quadrature.cxx
  problem/Estimate.cxx
  problem/Gas.cxx
  problem/Grids.cxx
  problem/Memory.cxx
  problem/Models.cxx
  problem/Monitor.cxx
  problem/Problem.cxx
  problem/Solution.cxx
  problem/Walls.cxx)
target_include_directories(ELBMCore PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(ELBMCore
  PUBLIC Eigen3::Eigen fmt::fmt TBB::tbb
  PRIVATE hwy::hwy ZLIB::ZLIB ELBMWarnings)
# The kernels keep vectors in arrays, which vectors of run-time length do not allow. SSSE3 would
# lengthen the build for processors that the portable code serves as well.
target_compile_definitions(ELBMCore PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
