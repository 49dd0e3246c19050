#include "vtkELBMDSMCSeed.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <vtkCellData.h>
#include <vtkObjectFactory.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

#include "dsmc/sampling/Seed.h"
#include "result/Arrays.h"
#include "result/ResultView.h"
#include "system/Pieces.h"

vtkStandardNewMacro(vtkELBMDSMCSeed);

vtkELBMDSMCSeed::vtkELBMDSMCSeed() : vtkELBMAlgorithm(1, "vtkImageData") {}

void vtkELBMDSMCSeed::Execute(vtkImageData* input, vtkDataObject* output,
                              elbm::Monitor& /*monitor*/) {
  using elbm::vtk::addArray;
  const elbm::vtk::ResultView result(input, this->GetRanks());
  const elbm::Flow& flow = result.flow();
  const elbm::Index count = flow.piece.size();
  elbm::vtk::requireRoom(count, 13 * sizeof(double) + 1, this->GetRanks());

  vtkCellData* cells = result.copy(input, output);
  double* density = addArray(cells, "NumberDensity", count);
  double* covariance = addArray(cells, "SeedCovariance", count, 6);
  double* precision = addArray(cells, "SeedPrecision", count, 6);
  unsigned char* limited = addArray<vtkUnsignedCharArray>(cells, "SeedLimited", count);
  tbb::parallel_for(elbm::Index{0}, count, [&](elbm::Index cell) {
    const elbm::dsmc::Seed seed = elbm::dsmc::seedAt(flow, cell);
    density[cell] = seed.numberDensity;
    std::copy(seed.covariance.begin(), seed.covariance.end(), covariance + 6 * cell);
    std::copy(seed.precision.begin(), seed.precision.end(), precision + 6 * cell);
    limited[cell] = seed.limited && flow.isGas(cell) ? 1 : 0;
  });
  double own = 0;
  elbm::forEachCell(flow.owned,
                    [&](const elbm::Cell& place) { own += limited[flow.piece.index(place)]; });
  if (const auto flagged = static_cast<elbm::Index>(this->GetRanks().sum(own)); flagged > 0) {
    this->Warn({fmt::format(
        "The pressure tensor is not safely positive definite in {} of {} cells. Their viscous "
        "stress was scaled down; SeedLimited marks them.",
        flagged, flow.grid.size())});
  }
}
