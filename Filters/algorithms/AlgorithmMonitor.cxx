#include "algorithms/AlgorithmMonitor.h"

#include <vtkAlgorithm.h>

namespace elbm::vtk {

void AlgorithmMonitor::progress(double fraction) {
  if (fraction >= shown_ + 0.01) {  // each event repaints the GUI
    shown_ = fraction;
    algorithm_->UpdateProgress(fraction);
  }
}

bool AlgorithmMonitor::cancelled() {
  return algorithm_->GetAbortExecute() != 0 || InterruptTrap::sprung();
}

}  // namespace elbm::vtk
