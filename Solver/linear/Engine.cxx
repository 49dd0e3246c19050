#include "linear/Engine.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "geometry/Regions.h"
#include "geometry/Walls.h"
#include "linear/Gmres.h"
#include "linear/KineticSystem.h"
#include "linear/Plan.h"
#include "linear/SlipSystem.h"
#include "linear/mesh/PoreSpace.h"
#include "numerics/Loops.h"
#include "numerics/Progress.h"
#include "request/Grids.h"

namespace elbm::linear {
namespace {

/// Times tau^2: the velocity that the force adds beyond first-order slip. It is the next term of
/// the BGK flow rate in a tube, delta / 4 + 1.016 + 0.55 / delta.
constexpr double kSecondSlip = 1.1;
/// The correction's viscosity levels off at this, since a rarefied gas passes momentum no further
/// than across a pore. Without the bound a free-molecular rock takes half as many sweeps again.
constexpr double kMostViscosity = 3;
/// An iteration has stalled if it has not halved its residual in this many.
constexpr Index kStallingIterations = 120;

/// One of the two flows, with its iteration.
class Stage {
public:
  Stage(const PoreSpace& space, const Plan& plan, bool kinetic, double accommodation)
      : slabs_(space.mesh().slabs()),
        share_(kinetic ? plan.share : 1 - plan.share),
        viscosity_(kinetic ? 1 / (1 / plan.tau + 1 / kMostViscosity) : plan.tau),
        stokes_(space.mesh(), space.wall(),
                std::sqrt(2.0) * slipCoefficient(accommodation) * viscosity_,
                kinetic ? 0 : kSecondSlip * plan.tau * plan.tau),
        system_(kinetic ? std::unique_ptr<System>(std::make_unique<KineticSystem>(
                              Transport{space.mesh(), space.wall(),
                                        ordinatesOf(plan.level, plan.dims), plan.tau},
                              stokes_, viscosity_))
                        : std::make_unique<SlipSystem>(space.mesh(), stokes_, plan.tau)),
        gmres_(*system_, slabs_.ranks()),
        basis_(plan.basisFor(slabs_.ranks().sum(static_cast<double>(system_->size())))) {}

  const Progress& progress() const { return progress_; }
  bool finished(const Case& request) const {
    return progress_.residual() <= request.tolerance || progress_.stalled() ||
           progress_.iterations() >= request.maximumSteps;
  }

  /// One cycle. The evaluations of its true residual count as iterations.
  void advance(const Case& request, Monitor& monitor) {
    const auto report = [&](double residual) {
      monitor.checkIn(progress_.share(request.tolerance, residual));
    };
    const Index used = progress_.iterations() + (progress_.iterations() == 0 ? 2 : 1);
    const auto most = static_cast<int>(std::clamp<Index>(request.maximumSteps - used, 1, basis_));
    const Index taken = gmres_.cycle(most, request.tolerance, report);
    progress_.record(std::min(used + taken, request.maximumSteps), gmres_.residual());
    if (!std::isfinite(progress_.residual())) {
      throw Diverged{progress_.iterations()};
    }
    if (finished(request)) {
      gmres_.release();
    }
  }

  void addFlow(std::vector<CellFlow>& flows, FacetLoads& loads) {
    gmres_.residual();
    system_->addFlow(gmres_.x().data(), share_, flows);
    system_->addLoads(gmres_.x().data(), share_, loads);
  }

  void persist(Archive& archive) {
    progress_.persist(archive, progress_.residual());
    std::vector<double>& x = gmres_.x(archive.loading());
    for (const Span& own : system_->own()) {
      if (slabs_.ranks().count() > 1) {
        slabs_.persist(archive, x.data() + own.first, own.size());
      } else {
        archive.common(x.data() + own.first, own.size());
      }
    }
    if (archive.loading()) {
      constexpr double kGreatestUnknown = 1e30;  // single precision must hold it
      requireStored(std::all_of(x.begin(), x.end(),
                                [](double value) { return std::abs(value) < kGreatestUnknown; }));
    }
  }

private:
  const Slabs& slabs_;
  double share_, viscosity_;
  Stokes stokes_;
  std::unique_ptr<System> system_;
  Gmres gmres_;
  int basis_;
  Progress progress_{kStallingIterations};
};

/// Between joined ends nothing sets the pressure's level, so each region of gas keeps its mass.
void keepMass(const Mask& mask, const PoreMesh& mesh, std::vector<CellFlow>& flows,
              FacetLoads& loads) {
  const Regions gas = regionsOf(mask);
  const auto forOwnCells = [&](const auto& visit) {
    for (const auto& [begin, end, region] : gas.intervals) {
      const auto [first, y, z] = mask.grid.cell(begin);
      const Span& own = mesh.slabs().own();
      for (Index x = std::max(first, own.first); x < std::min(first + end - begin, own.end); ++x) {
        visit(mesh.cellAt({static_cast<Id>(x), static_cast<Id>(y), static_cast<Id>(z)}), region);
      }
    }
  };
  std::vector<double> surpluses(gas.regions.size());
  forOwnCells([&](Id cell, Index region) {
    surpluses[region] += flows[cell].pressure - flows[cell].temperature;
  });
  mesh.ranks().sum(surpluses.data(), static_cast<Index>(surpluses.size()));
  forOwnCells([&](Id cell, Index region) {
    const double fall = surpluses[region] / static_cast<double>(gas.regions[region].cells);
    flows[cell].pressure -= fall;
    for (int direction = 0; direction < 2 * mesh.dims(); ++direction) {
      if (const Id link = mesh.link(cell, direction); mesh.isFacet(link)) {
        loads[~link][axisOf(direction)] -= signOf(direction) * fall;
      }
    }
  });
}

/// The errors that the page on slow flow finds on rocks and sphere arrays, against refined solves.
FlowRateError errorOf(const Problem& problem, const Plan& plan, double residual) {
  // A wall between the cells' faces is off by a share of a cell, and a corner's flow by about the
  // same. The flow rate grows as the gap, and as its square where it is viscous.
  constexpr double kViscousShift = 0.25, kRarefiedShift = 0.12;
  constexpr double kPerReach = 0.006;  // of the coarsest ordinates; each level halves it
  // Steps add to that, once molecules fly among them and while the terms of free flight
  // (DiffuseWall.h) are not whole.
  constexpr double kStepShift = 0.7, kThickLayer = 2;
  const double steps = problem.request.geometry.pores->slanted
                           ? plan.share * (1 - freeShareAt(plan.tau)) * kStepShift * plan.tau /
                                 (plan.tau + kThickLayer)
                           : 0;
  const Setup& setup = problem.setup;
  const double viscous = 1 / (1 + setup.throatKnudsen());
  const double cell = longestEdge(problem.grid) / setup.narrowest();
  return {cell * (steps + kRarefiedShift + (kViscousShift - kRarefiedShift) * viscous),
          plan.share * std::ldexp(kPerReach * (1 + plan.reach), -plan.level), residual};
}

class LinearEngine : public Engine {
public:
  LinearEngine(const Problem& problem, Ranks& ranks)
      : problem_(problem), ranks_(ranks), plan_(problem), space_(PoreSpace::of(problem, ranks)) {
    for (const bool kinetic : {false, true}) {
      if (kinetic ? plan_.share > 0 : plan_.share < 1) {
        stages_.emplace_back(*space_, plan_, kinetic, problem.setup.accommodation);
      }
    }
  }

  void advance(Index /*limit*/, Monitor& monitor) override {
    constexpr double kStokesPart = 0.15;  // of the time, where both flows are solved
    const double middle = stages_.size() > 1 ? kStokesPart : 1;
    const bool first = !stages_.front().finished(problem_.request);
    PartMonitor part(monitor, first ? 0 : middle, first ? middle : 1);
    if (!finished()) {
      (first ? stages_.front() : stages_.back()).advance(problem_.request, part);
    }
  }

  bool finished() const override {
    return stages_.front().finished(problem_.request) && stages_.back().finished(problem_.request);
  }
  Outcome outcome() const override {
    const double residual =
        std::max(stages_.front().progress().residual(), stages_.back().progress().residual());
    return {
        residual <= problem_.request.tolerance,
        std::max(stages_.front().progress().iterations(), stages_.back().progress().iterations()),
        residual};
  }
  double timeStep() const override { return 0; }

  Solution solution() override {
    const PoreMesh& mesh = space_->mesh();
    std::vector<CellFlow> flows(mesh.cells());
    FacetLoads loads(mesh.facets(), Eigen::Vector4d::Zero());
    for (Stage& stage : stages_) {
      stage.addFlow(flows, loads);
    }
    if (!problem_.setup.open()) {
      keepMass(maskOf(*problem_.request.geometry.pores, problem_.setup), mesh, flows, loads);
    }
    Piece piece = Piece::whole(problem_.grid);
    const auto [first, end] = mesh.ranks().count() > 1
                                  ? mesh.slabs().own()
                                  : evenSlabs(piece.cells[0], ranks_.count())[ranks_.rank()];
    piece.first[0] = first;
    piece.cells[0] = end - first;
    Solution solution{problem_.setup, problem_.grid, Walls(problem_).blankFields(true, piece),
                      Model::Kinetic, outcome(),     {},
                      piece};
    const Id begin = mesh.rowStart(static_cast<Id>(first), 0);
    parallelFor(mesh.rowStart(static_cast<Id>(end), 0) - begin, [&](Index k) {
      const auto [x, y, z] = mesh.place(static_cast<Id>(begin + k));
      store(flows[begin + k], x, piece.index({x, y, z}), solution.fields);
    });
    for (Id facet = 0; facet < mesh.facets(); ++facet) {
      if (const Id x = mesh.place(mesh.faces()[facet].cell)[0]; x >= first && x < end) {
        solution.loads.push_back(loadOf(mesh.faces()[facet], loads[facet]));
      }
    }
    solution.flowRateError = errorOf(problem_, plan_, solution.outcome.residual);
    return solution;
  }

  void persist(Archive& archive) override {
    for (Stage& stage : stages_) {
      stage.persist(archive);
    }
  }

private:
  WallLoad loadOf(const BorderFace& face, Eigen::Vector4d load) const {
    const Setup& setup = problem_.setup;
    const Grid& grid = problem_.grid;
    const auto [x, y, z] = space_->mesh().place(face.cell);
    const int axis = axisOf(face.direction);
    const int side = signOf(face.direction);
    const double along =
        (x + 0.5 + (axis == 0 ? side / 2.0 : 0)) / static_cast<double>(grid.cells[0]);
    load *= longestEdge(grid) / setup.size[0];
    load[axis] += hasEndPressures(setup.drive) ? side * (0.5 - along) : 0;
    load *= setup.pressureDrop * grid.cellVolume() / grid.spacing.at(axis);
    return {{x, y, z},
            axis,
            side,
            {load[0], load[1], load[2]},
            load[3] * setup.thermalSpeed() / std::sqrt(2.0)};
  }

  /// What is linear is the mass flux, so that every section carries the same.
  void store(const CellFlow& flow, Id layer, Index cell, Fields& fields) const {
    const Setup& setup = problem_.setup;
    const double drop = setup.pressureDrop / setup.meanPressure;
    const double force = drop * longestEdge(problem_.grid) / setup.size[0];
    const double speed = setup.thermalSpeed() / std::sqrt(2.0);
    const double along = (layer + 0.5) / static_cast<double>(problem_.grid.cells[0]);
    const double pressure =
        1 + (force * flow.pressure + (hasEndPressures(setup.drive) ? drop * (0.5 - along) : 0));
    const double temperature = 1 + force * flow.temperature;
    fields.pressure[cell] = pressure * setup.meanPressure;
    fields.temperature[cell] = temperature * setup.temperature;
    fields.density[cell] = pressure / temperature * setup.meanDensity();
    for (int axis = 0; axis < 3; ++axis) {
      fields.velocity[3 * cell + axis] =
          force * flow.velocity[axis] * speed * temperature / pressure;
      fields.heatFlux[3 * cell + axis] = force * flow.heatFlux[axis] * speed * setup.meanPressure;
    }
    for (int k = 0; k < 6; ++k) {
      fields.pressureTensor[6 * cell + k] =
          (k < 3 ? fields.pressure[cell] : 0) + force * flow.stress[k] * setup.meanPressure;
    }
  }

  const Problem& problem_;
  Ranks& ranks_;
  Plan plan_;
  std::shared_ptr<const PoreSpace> space_;
  std::deque<Stage> stages_;  // the Stokes flow first
};

}  // namespace

std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks) {
  return std::make_unique<LinearEngine>(problem, ranks);
}

}  // namespace elbm::linear
