#pragma once

#include "algorithms/Script.h"
#include "problem/Monitor.h"

class vtkAlgorithm;

namespace elbm::vtk {

/// Shows progress on an algorithm, and cancels when it is aborted or a script is interrupted.
class AlgorithmMonitor : public Monitor {
public:
  explicit AlgorithmMonitor(vtkAlgorithm* algorithm) : algorithm_(algorithm) {}

  void progress(double fraction) override;
  bool cancelled() override;

private:
  vtkAlgorithm* algorithm_;
  InterruptTrap trap_;
  double shown_ = 0;
};

}  // namespace elbm::vtk
