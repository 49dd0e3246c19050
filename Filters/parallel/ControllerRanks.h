#pragma once

#include "problem/Ranks.h"

class vtkMultiProcessController;

namespace elbm::vtk {

/// The processes of ParaView's global controller. With none, or without MPI, this one is alone.
class ControllerRanks : public Ranks {
public:
  ControllerRanks();

  int rank() const override;
  int count() const override;

private:
  void reduce(double* values, Index size, Reduction reduction) override;
  void transfer(const std::vector<Message>& sends, const std::vector<Message>& receives) override;

  vtkMultiProcessController* controller_ = nullptr;
};

/// Throws InputError if ParaView runs on several ranks and the plugin was built without MPI. Each
/// rank would otherwise take its own piece for the whole.
void requireMpiOnSeveralRanks();

}  // namespace elbm::vtk
