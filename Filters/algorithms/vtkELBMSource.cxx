#include "vtkELBMSource.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include "result/ResultImage.h"

vtkStandardNewMacro(vtkELBMSource);

vtkELBMSource::vtkELBMSource() : vtkELBMCaseAlgorithm(0, "vtkImageData") {}

void vtkELBMSource::Describe(vtkInformation* output) {
  output->Remove(vtkStreamingDemandDrivenPipeline::TIME_STEPS());
  output->Remove(vtkStreamingDemandDrivenPipeline::TIME_RANGE());
  elbm::vtk::announceNothing(output);
  this->AnnounceFlow(this->GetSettings());
}

void vtkELBMSource::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                            elbm::Monitor& monitor) {
  this->SolveFlow(this->GetSettings(), output, monitor);
}
