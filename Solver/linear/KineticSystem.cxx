#include "linear/KineticSystem.h"

#include <cmath>

#include "linear/Pipeline.h"

namespace elbm::linear {
namespace {

constexpr Index kCellGrain = 2048;
/// The length of the temperature jump under BGK, in units of tau.
constexpr double kJumpLength = 1.84;

/// From p, u and T to rho, u and T.
CellState withDensity(CellState state) {
  state[0] -= state[4];
  return state;
}

}  // namespace

KineticSystem::KineticSystem(Transport transport, Stokes& stokes, double viscosity)
    : transport_(std::move(transport)),
      mesh_(transport_.mesh),
      wall_(transport_.wall),
      stokes_(stokes),
      viscosity_(viscosity),
      emission_(transport_),
      conduction_(conductionNetwork(), mesh_.cellGhosts()),
      sums_(transport_.loadSums() + Index{4} * mesh_.facets()),
      locks_(mesh_.shape()[0]),
      states_(mesh_.cells(), CellState::Zero()),
      nodeSources_(stokes.nodes().size()),
      nodeErrors_(stokes.nodes().size()),
      cellSources_(mesh_.cells()),
      cellErrors_(mesh_.cells()) {
  for (int direction = 0; direction < 2 * mesh_.dims(); ++direction) {
    const int axis = axisOf(direction);
    modes_[direction] = fluxModes_[direction] = enteringModes(direction);
    for (Index k = 0; k < transport_.perFace(); ++k) {
      const Ordinate& ordinate = transport_.ordinates[k % transport_.ordinates.size()];
      fluxModes_[direction].row(k) *=
          static_cast<float>(ordinate.velocity[axis] / mesh_.width(axis));
    }
  }
}

Eigen::MatrixXf KineticSystem::enteringModes(int direction) const {
  Eigen::MatrixXf modes = Eigen::MatrixXf::Zero(transport_.perFace(), kInvariants);
  Index row = 0;
  for (int octant = 0; octant < transport_.octants(); ++octant) {
    if ((octant >> axisOf(direction) & 1) != direction % 2) {
      continue;
    }
    for (const auto& [c, weight] : transport_.ordinates) {
      const double root = std::sqrt(weight);
      modes(row, 0) = root;
      for (int axis = 0; axis < mesh_.dims(); ++axis) {
        modes(row, 1 + axis) = root * c[axis] * (1 - 2 * (octant >> axis & 1));
      }
      modes(row++, 4) = root * (c[0] * c[0] + c[1] * c[1] + c[2] * c[2] - 3) / 2;
    }
  }
  return modes;
}

Network KineticSystem::conductionNetwork() const {
  Network network;
  network.reserve(mesh_.cells());
  for (Id cell = 0; cell < mesh_.cells(); ++cell) {
    double ground = 0;
    for (int direction = 0; direction < 2 * mesh_.dims(); ++direction) {
      const double width = mesh_.width(axisOf(direction));
      const double conductance = 2.5 * viscosity_ / width;
      if (const Id next = mesh_.beyond(cell, direction); next >= 0) {
        network.link(next, conductance / width);
      } else if (const Border border = mesh_.faces()[~next].border; border != Border::Symmetry) {
        ground += conductance /
                  (width / 2 + (border == Border::Developed ? 0 : kJumpLength * viscosity_));
      }
    }
    network.finishNode(mesh_.place(cell), ground);
  }
  return network;
}

std::vector<Span> KineticSystem::own() const {
  const auto unknownsOf = [](const Ghosts& items, Index start, Index each) {
    return Span{start + each * items.own().first, start + each * items.own().end};
  };
  return {unknownsOf(mesh_.cellGhosts(), 0, kCellUnknowns),
          unknownsOf(mesh_.facetGhosts(), transport_.facetUnknowns(), kFacetUnknowns),
          unknownsOf(mesh_.faceGhosts(), transport_.faceUnknowns(), transport_.perFace())};
}

void KineticSystem::step(double* x, float* way) {
  residual(x, 1, way);
  findSources(way);
  solveErrors();
  addErrors(way);
}

void KineticSystem::respond(float* v, float* way) {
  residual(v, 0, way);
  findSources(way);
  solveErrors();
  addErrors(way);
}

template <class Real>
void KineticSystem::residual(Real* x, double force, float* r) {
  const Index all =
      sizeof(Real) == sizeof(double) ? static_cast<Index>(sums_.size()) : transport_.loadSums();
  parallelFor(
      all, [&](Index k) { sums_[k] = 0; }, kCellGrain * kCellSums);
  sweepBundles(transport_,
               SweepArrays<Real>{x, emission_.gains(x, force), force, sums_.data(), locks_.data()});

  const auto copyCell = [&](Index cell) {
    std::copy_n(&sums_[kCellSums * cell], kCellUnknowns, r + kCellUnknowns * cell);
  };
  mesh_.cellGhosts().forOwn(copyCell, kCellGrain);
  const Index perFace = transport_.perFace();
  double* leaving = sums_.data() + transport_.faceSums();
  mesh_.faceGhosts().fill(leaving, perFace);
  const auto changeFace = [&](Index face) {
    const Index partner = mesh_.faces()[mesh_.facets() + face].partner - mesh_.facets();
    const Index at = transport_.faceUnknowns() + perFace * face;
    for (Index k = 0; k < perFace; ++k) {
      r[at + k] = leaving[perFace * partner + k] - x[at + k];
    }
  };
  mesh_.faceGhosts().forOwn(changeFace, kCellGrain / 8);
  emission_.residual(x, sums_.data(), r);
}

void KineticSystem::findSources(const float* r) {
  const auto rate = static_cast<float>(1 / transport_.tau);
  const auto find = [&](Index number) {
    const auto cell = static_cast<Id>(number);
    CellState source = rate * CellState::Map(r + kCellUnknowns * number);
    source[4] *= 1.5F;
    for (int direction = 0; direction < 2 * mesh_.dims(); ++direction) {
      const Id link = mesh_.link(cell, direction);
      const int axis = axisOf(direction);
      if (mesh_.isFacet(link)) {
        const float* change = r + transport_.facetUnknowns() + Index{kFacetUnknowns} * ~link;
        const float flux = emission_.unitFlux(axis) / mesh_.width(axis);
        const Eigen::Array3f drift = wall_.depth(~link) * Eigen::Array3f::Map(change + 1);
        const float mass =
            flux * change[0] - signOf(direction) * drift[axis] / 2 / mesh_.width(axis);
        source += CellState(mass, flux * drift[0], flux * drift[1], flux * drift[2], mass / 2);
      } else if (link < 0) {
        const auto change = Eigen::VectorXf::Map(
            r + transport_.faceUnknowns() + transport_.perFace() * (~link - mesh_.facets()),
            transport_.perFace());
        for (int m = 0; m < kInvariants; ++m) {
          source[m] += fluxModes_[direction].col(m).dot(change);
        }
      }
    }
    source[4] -= source[0];
    states_[cell] = source;
  };
  mesh_.cellGhosts().forOwn(find, kCellGrain);
  mesh_.cellGhosts().fill(states_.data());
}

void KineticSystem::solveErrors() {
  const auto forCells = [&](const auto& work) {
    parallelFor(
        mesh_.cells(), [&](Index cell) { work(static_cast<Id>(cell)); }, kCellGrain);
  };
  forCells([&](Id cell) { cellSources_[cell] = states_[cell][4]; });
  conduction_.solve(cellSources_.data(), cellErrors_.data(), 1);
  forCells([&](Id cell) {
    states_[cell][4] = cellErrors_[cell];
    cellSources_[cell] = viscosity_ * states_[cell][0];
  });
  const auto findForce = [&](Index k) {
    const auto [low, high, axis] = stokes_.nodes()[k];
    nodeSources_[k] =
        (states_[low >= 0 ? low : high][1 + axis] + states_[high >= 0 ? high : low][1 + axis]) / 2;
  };
  parallelFor(static_cast<Index>(nodeSources_.size()), findForce, kCellGrain);
  // A source of mass raises the pressure by less than in Stokes flow, as the gas streams away
  // freely.
  const auto stiffness = static_cast<float>(0.5 / (1 + viscosity_));
  stokes_.correct(nodeSources_.data(), cellSources_.data(), stiffness, nodeErrors_.data(),
                  cellErrors_.data());
  const auto half = static_cast<float>(0.5 / viscosity_);
  forCells([&](Id cell) {
    states_[cell][0] = cellErrors_[cell];
    for (int axis = 0; axis < 3; ++axis) {
      states_[cell][1 + axis] = half * (stokes_.through(cell, 2 * axis, nodeErrors_.data()) +
                                        stokes_.through(cell, 2 * axis + 1, nodeErrors_.data()));
    }
  });
  mesh_.cellGhosts().fill(states_.data());
}

void KineticSystem::addErrors(float* r) const {
  const auto add = [&](Index number) {
    const auto cell = static_cast<Id>(number);
    const CellState& error = states_[cell];
    CellState::Map(r + kCellUnknowns * number) += withDensity(error);
    for (int axis = 0; axis < mesh_.dims(); ++axis) {
      CellState slope =
          stokes_.derivative(states_, cell, axis) * static_cast<float>(mesh_.width(axis) / 2);
      slope[1 + axis] = (stokes_.through(cell, 2 * axis + 1, nodeErrors_.data()) -
                         stokes_.through(cell, 2 * axis, nodeErrors_.data())) /
                        (2 * viscosity_);
      CellState::Map(r + kCellUnknowns * number + kInvariants * (1 + axis)) += withDensity(slope);
      for (const int direction : {2 * axis, 2 * axis + 1}) {
        const Id link = mesh_.link(cell, direction);
        if (link >= 0) {
          continue;
        }
        const CellState atFace = error + static_cast<float>(signOf(direction)) * slope;
        if (mesh_.isFacet(link)) {
          float* change = r + transport_.facetUnknowns() + Index{kFacetUnknowns} * ~link;
          change[0] += atFace[0];
          const float shear = stokes_.shearPerVelocity(~link) * viscosity_ / transport_.tau;
          Eigen::Array3f::Map(change + 1) += shear * error.segment<3>(1);
        } else {
          auto change = Eigen::VectorXf::Map(
              r + transport_.faceUnknowns() + transport_.perFace() * (~link - mesh_.facets()),
              transport_.perFace());
          const CellState state = withDensity(atFace);
          for (int m = 0; m < kInvariants; ++m) {
            change += state[m] * modes_[direction].col(m);
          }
        }
      }
    }
  };
  mesh_.cellGhosts().forOwn(add, kCellGrain);
}

void KineticSystem::addFlow(const double* x, double share, std::vector<CellFlow>& flows) const {
  const auto addCell = [&](Index cell) {
    const double* state = x + kCellUnknowns * cell;
    const double* sums = &sums_[kCellSums * cell];
    CellFlow& flow = flows[cell];
    flow.pressure += share * (state[0] + state[4]);
    flow.temperature += share * state[4];
    flow.velocity +=
        share * (Eigen::Vector3d::Map(state + 1) + Eigen::Vector3d::Map(sums + kShift));
    flow.stress += (share * Eigen::Array<double, 6, 1>::Map(sums + kStress)).cast<float>();
    flow.heatFlux += (share * Eigen::Vector3d::Map(sums + kHeatFlux)).cast<float>();
  };
  mesh_.cellGhosts().forOwn(addCell, kCellGrain);
  emission_.addCarried(x, sums_.data(), share, flows);
}

void KineticSystem::addLoads(const double* /*x*/, double share, FacetLoads& loads) const {
  for (Id facet = 0; facet < mesh_.facets(); ++facet) {
    loads[facet] += share * Eigen::Vector4d::Map(&sums_[transport_.loadSums() + Index{4} * facet]);
  }
}

}  // namespace elbm::linear
