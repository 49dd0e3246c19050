# The CMake package ELBM, whose one target is ELBM::Solver.
include(CMakePackageConfigHelpers)

set_property(TARGET ELBMCore PROPERTY EXPORT_NAME Solver)
target_compile_features(ELBMCore INTERFACE $<INSTALL_INTERFACE:cxx_std_17>)
install(TARGETS ELBMCore EXPORT ELBMTargets ARCHIVE DESTINATION lib INCLUDES DESTINATION include)
install(EXPORT ELBMTargets NAMESPACE ELBM:: DESTINATION lib/cmake/ELBM)

write_basic_package_version_file(ELBMConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(
  FILES "${CMAKE_CURRENT_LIST_DIR}/ELBMConfig.cmake"
    "${CMAKE_CURRENT_BINARY_DIR}/ELBMConfigVersion.cmake"
  DESTINATION lib/cmake/ELBM)
install(SCRIPT "${CMAKE_CURRENT_LIST_DIR}/InstallHeaders.cmake")
