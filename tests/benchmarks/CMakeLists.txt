find_package(benchmark REQUIRED)
find_package(MPI REQUIRED COMPONENTS CXX)
find_path(PALABOS_INCLUDE_DIR palabos2D.h PATH_SUFFIXES palabos REQUIRED)

add_custom_target(benchmarks)
foreach(subject Bandwidth Dsmc Kinetic Lattice Limits Palabos Steady)
  string(TOLOWER "${subject}_benchmark" name)
  add_executable(${name} EXCLUDE_FROM_ALL ${subject}Benchmark.cxx)
  target_include_directories(${name} PRIVATE ..)
  target_link_libraries(${name} PRIVATE ELBMCore ELBMWarnings benchmark::benchmark_main)
  add_dependencies(benchmarks ${name})
endforeach()

target_compile_options(bandwidth_benchmark PRIVATE -march=native)

# Palabos is all templates, so it is compiled for this very processor: the peer at its best.
target_include_directories(palabos_benchmark SYSTEM PRIVATE "${PALABOS_INCLUDE_DIR}")
target_compile_definitions(palabos_benchmark PRIVATE PLB_MPI_PARALLEL PLB_USE_POSIX)
target_compile_options(palabos_benchmark PRIVATE -march=native)
target_link_libraries(palabos_benchmark PRIVATE plb tinyxml MPI::MPI_CXX)
