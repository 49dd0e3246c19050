find_package(benchmark REQUIRED)
find_package(MPI REQUIRED COMPONENTS CXX)
find_path(PALABOS_INCLUDE_DIR palabos2D.h PATH_SUFFIXES palabos REQUIRED)

add_executable(lattice_benchmark LatticeBenchmark.cxx)
target_link_libraries(lattice_benchmark PRIVATE ELBMCore ELBMWarnings benchmark::benchmark_main)

add_executable(kinetic_benchmark EXCLUDE_FROM_ALL KineticBenchmark.cxx)
target_link_libraries(kinetic_benchmark PRIVATE ELBMCore ELBMWarnings benchmark::benchmark)

# Palabos is all templates, so it is compiled for this very processor: the peer at its best.
add_executable(palabos_benchmark PalabosBenchmark.cxx)
target_include_directories(palabos_benchmark SYSTEM PRIVATE "${PALABOS_INCLUDE_DIR}")
target_compile_definitions(palabos_benchmark PRIVATE PLB_MPI_PARALLEL PLB_USE_POSIX)
target_compile_options(palabos_benchmark PRIVATE -march=native)
target_link_libraries(palabos_benchmark
  PRIVATE plb tinyxml Eigen3::Eigen MPI::MPI_CXX ELBMWarnings benchmark::benchmark)

set_target_properties(lattice_benchmark palabos_benchmark PROPERTIES EXCLUDE_FROM_ALL ON)
add_custom_target(benchmarks DEPENDS lattice_benchmark palabos_benchmark)
add_dependencies(benchmarks kinetic_benchmark)
