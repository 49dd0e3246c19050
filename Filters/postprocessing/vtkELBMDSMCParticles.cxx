#include "vtkELBMDSMCParticles.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <vtkCellArray.h>
#include <vtkIdTypeArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <algorithm>
#include <numeric>

#include "dsmc/sampling/Sampler.h"
#include "problem/Monitor.h"
#include "result/Arrays.h"
#include "system/Memory.h"

namespace {

using elbm::Index;
using elbm::vtk::addArray;

/// Gives the output that many points, each a vertex so that it is drawn, and returns their places.
double* AddPoints(vtkPolyData* output, Index count) {
  vtkNew<vtkFieldData> arrays;
  double* places = addArray(arrays, "Points", count, 3);
  vtkIdType* ids = addArray<vtkIdTypeArray>(arrays, "Ids", count);
  std::iota(ids, ids + count, 0);
  vtkNew<vtkPoints> points;
  points->SetData(arrays->GetArray("Points"));
  output->SetPoints(points);
  vtkNew<vtkCellArray> vertices;
  if (!vertices->SetData(1, arrays->GetArray("Ids"))) {
    throw std::bad_alloc();
  }
  output->SetVerts(vertices);
  return places;
}

}  // namespace

vtkStandardNewMacro(vtkELBMDSMCParticles);

vtkELBMDSMCParticles::vtkELBMDSMCParticles() : vtkELBMSamplingAlgorithm("vtkPolyData") {}

void vtkELBMDSMCParticles::Sample(const elbm::dsmc::SeedField& field, vtkDataObject* output,
                                  elbm::Monitor& monitor) {
  const elbm::dsmc::Sampling& sampling = this->GetSettings().dsmcCase.sampling;
  const bool molecular = elbm::dsmc::internalDegreesOf(field.flow.setup) > 0;
  const double asked = elbm::dsmc::particlesAskedFor(field, sampling);
  elbm::Ranks& ranks = this->GetRanks();
  // Each rank also gets the cells from which it draws.
  const double bytes = asked * ((molecular ? 7 : 6) * sizeof(double) + 2 * sizeof(vtkIdType)) +
                       static_cast<double>(field.flow.grid.size()) *
                           (sizeof(elbm::dsmc::SeedCell) + 2 * sizeof(Index));
  elbm::requireMemory(bytes / ranks.count(),
                      fmt::format("The {:.3g} particles of ParticlesPerCell = {}", asked,
                                  sampling.particlesPerCell),
                      "Lower it, or save the seed for SPARTA or dsmcFoam, which needs no memory.",
                      ranks);
  const elbm::dsmc::Sampler sampler(field, sampling, static_cast<Index>(asked));
  const auto [first, end] = ranks.share(sampler.batches(), ranks.rank());
  const elbm::dsmc::Sampler::Batches batches(sampler, first, end);
  const Index before = batches.count() > 0 ? batches.firstOf(first) : 0;

  auto* cloud = vtkPolyData::SafeDownCast(output);
  vtkPointData* data = cloud->GetPointData();
  double* places = AddPoints(cloud, batches.count());
  double* velocities = addArray(data, "Velocity", batches.count(), 3);
  double* energies = molecular ? addArray(data, "InternalEnergy", batches.count()) : nullptr;
  data->SetActiveScalars("Velocity");
  data->SetActiveVectors("Velocity");
  elbm::vtk::setNumber(cloud->GetFieldData(), "ParticleWeight", sampler.weight());

  constexpr Index kBetweenCheckIns = 256;
  for (Index begin = first; begin < end; begin += kBetweenCheckIns) {
    monitor.checkIn(static_cast<double>(begin - first) / static_cast<double>(end - first));
    tbb::parallel_for(begin, std::min(end, begin + kBetweenCheckIns), [&](Index batch) {
      Index id = batches.firstOf(batch) - before;
      for (const elbm::dsmc::Particle& particle : batches.draw(batch)) {
        std::copy_n(particle.position.data(), 3, places + 3 * id);
        std::copy_n(particle.velocity.data(), 3, velocities + 3 * id);
        if (molecular) {
          energies[id] = particle.internalEnergy;
        }
        ++id;
      }
    });
  }
}
