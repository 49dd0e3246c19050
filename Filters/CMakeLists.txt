vtk_module_add_module(ELBM::Filters
  FORCE_STATIC
  CLASSES
    vtkELBMAlgorithm
    vtkELBMCaseAlgorithm
    vtkELBMDSMCSeed
    vtkELBMFlowRate
    vtkELBMKnudsen
    vtkELBMKnudsenSweep
    vtkELBMSource
    vtkSMELBMSourceProxy
  SOURCES
    Arrays.cxx
    ReadableXml.cxx
    ResultImage.cxx)
vtk_module_link(ELBM::Filters PRIVATE ELBMCore ELBMWarnings ${CMAKE_DL_LIBS})
