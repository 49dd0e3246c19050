# ParaView 6.0 from conda-forge, and what the plugin needs to be built for it. See docs/install.md.
name: elbm
channels:
  - conda-forge
  - nodefaults
dependencies:
  - paraview=6.0
  - qt6-main>=6.10    # ParaView's GUI needs it, and its package does not say so
  - numpy
  - matplotlib-base
  - pillow
  - tifffile
  # The tools.
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  # The solver's libraries.
  - eigen
  - fmt
  - libhwy
  - tbb-devel
  - zlib
  # ParaView's CMake package looks for these.
  - expat
  - libgl-devel
  - liblzma-devel
  # The built-in help.
  - libxslt
  # The tests.
  - gmock
  - gtest
