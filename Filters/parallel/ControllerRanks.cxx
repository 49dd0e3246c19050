#include "parallel/ControllerRanks.h"

#include <fmt/format.h>
#include <vtkMultiProcessController.h>
#ifdef ELBM_MPI
#include <vtkMPIController.h>
#endif

#include <algorithm>
#include <deque>

#include "problem/Errors.h"

namespace elbm::vtk {

#ifdef ELBM_MPI

namespace {

constexpr int kTag = 21843;
/// MPI counts in 32 bits, so more than this goes in several parts.
constexpr Index kMostBytes = Index{1} << 30;

/// Calls post(bytes, length, rank) for each part of each message.
template <class Post>
void forEachPart(const std::vector<Ranks::Message>& messages, const Post& post) {
  for (const Ranks::Message& message : messages) {
    for (Index done = 0; done < message.bytes; done += kMostBytes) {
      post(static_cast<char*>(message.data) + done,
           static_cast<int>(std::min(kMostBytes, message.bytes - done)), message.rank);
    }
  }
}

}  // namespace

ControllerRanks::ControllerRanks()
    : controller_(vtkMPIController::SafeDownCast(vtkMPIController::GetGlobalController())) {}

void ControllerRanks::transfer(const std::vector<Message>& sends,
                               const std::vector<Message>& receives) {
  vtkMPIController* mpi = vtkMPIController::SafeDownCast(controller_);
  std::deque<vtkMPICommunicator::Request> requests;
  forEachPart(receives, [&](char* bytes, int length, int other) {
    mpi->NoBlockReceive(bytes, length, other, kTag, requests.emplace_back());
  });
  forEachPart(sends, [&](const char* bytes, int length, int other) {
    mpi->NoBlockSend(bytes, length, other, kTag, requests.emplace_back());
  });
  for (vtkMPICommunicator::Request& request : requests) {
    request.Wait();
  }
}

#else

ControllerRanks::ControllerRanks() = default;

// A rank that is alone has no messages.
void ControllerRanks::transfer(const std::vector<Message>& /*sends*/,
                               const std::vector<Message>& /*receives*/) {}

#endif

int ControllerRanks::rank() const {
  return controller_ != nullptr ? controller_->GetLocalProcessId() : 0;
}

int ControllerRanks::count() const {
  return controller_ != nullptr ? controller_->GetNumberOfProcesses() : 1;
}

void ControllerRanks::reduce(double* values, Index size, Reduction reduction) {
  constexpr Index kMostValues = Index{1} << 20;  // in one message
  const int operation =
      reduction == Reduction::Sum ? vtkCommunicator::SUM_OP : vtkCommunicator::MAX_OP;
  for (Index done = 0; done < size && count() > 1; done += kMostValues) {
    const Index length = std::min(kMostValues, size - done);
    const std::vector<double> mine(values + done, values + done + length);
    // AllReduce does not promise the same bits on every rank.
    controller_->Reduce(mine.data(), values + done, length, operation, 0);
    controller_->Broadcast(values + done, length, 0);
  }
}

void requireMpiOnSeveralRanks() {
  vtkMultiProcessController* global = vtkMultiProcessController::GetGlobalController();
  if (global != nullptr && global->GetNumberOfProcesses() > ControllerRanks().count()) {
    throw InputError(fmt::format(
        "ParaView runs on {} ranks, and this plugin was built without MPI. Run it on one, or build "
        "the plugin with -DELBM_MPI=ON.",
        global->GetNumberOfProcesses()));
  }
}

}  // namespace elbm::vtk
