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

#include "Arrays.h"
#include "dsmc/Sampler.h"
#include "problem/Memory.h"
#include "problem/Monitor.h"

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

void vtkELBMDSMCParticles::Sample(const elbm::dsmc::SeedField& field,
                                  const elbm::dsmc::Sampling& sampling, vtkDataObject* output,
                                  elbm::Monitor& monitor) {
  const bool molecular = field.flow.setup.gas.internalDegrees > 0;
  const double asked = elbm::dsmc::particlesAskedFor(field, sampling);
  elbm::requireMemory(asked * ((molecular ? 7 : 6) * sizeof(double) + 2 * sizeof(vtkIdType)),
                      fmt::format("The {:.3g} particles of ParticlesPerCell = {}", asked,
                                  sampling.particlesPerCell),
                      "Lower it, or save the seed for SPARTA or dsmcFoam, which needs no memory.");
  const elbm::dsmc::Sampler sampler(field, sampling, static_cast<Index>(asked));

  auto* cloud = vtkPolyData::SafeDownCast(output);
  vtkPointData* data = cloud->GetPointData();
  double* places = AddPoints(cloud, sampler.count());
  double* velocities = addArray(data, "Velocity", sampler.count(), 3);
  double* energies = molecular ? addArray(data, "InternalEnergy", sampler.count()) : nullptr;
  data->SetActiveScalars("Velocity");
  data->SetActiveVectors("Velocity");
  elbm::vtk::setNumber(cloud->GetFieldData(), "ParticleWeight", sampler.weight());

  constexpr Index kBetweenCheckIns = 256;
  const Index batches = sampler.batches();
  for (Index begin = 0; begin < batches; begin += kBetweenCheckIns) {
    monitor.checkIn(static_cast<double>(begin) / static_cast<double>(batches));
    tbb::parallel_for(begin, std::min(batches, begin + kBetweenCheckIns), [&](Index batch) {
      Index id = sampler.firstOf(batch);
      for (const elbm::dsmc::Particle& particle : sampler.draw(batch)) {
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
