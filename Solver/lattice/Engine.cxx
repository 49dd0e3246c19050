#include "lattice/Engine.h"

#include <algorithm>
#include <cmath>

#include "lattice/Moments.h"
#include "lattice/Start.h"
#include "lattice/Steady.h"
#include "numerics/Stored.h"
#include "problem/Estimate.h"

namespace elbm::lattice {
namespace {

/// The box that is stepped. A steady flow that is the same all along x needs one section only.
Box steppedBox(const Problem& problem) {
  const Box box = boxOf(problem);
  return problem.setup.uniformAlongX() && problem.request.run == Run::Steady ? sectionOf(box) : box;
}

int cutAxis(const Problem& problem, const Box& box) {
  return problem.request.run == Run::Steady ? longestAxis(box) : slowestAxis(box);
}

Plan planOf(const Problem& problem, const Setup& setup) {
  const Case& request = problem.request;
  return {request.run,
          request.tolerance,
          request.maximumSteps,
          estimateFlow(setup, Model::ELBGK).relaxationTime / unitsOf(problem).time,
          setup.gap / problem.grid.spacing[1],
          setup.extruded};
}

/// Starts a straight, pressure-driven flow from the flow of its cross-section, which each rank
/// solves for itself.
void guess(SplitLattice& lattice, const Problem& problem, Monitor& monitor) {
  const Setup& setup = problem.setup;
  const Estimate estimate = estimateFlow(setup, Model::ELBGK);
  // Between reservoirs a channel with mirror-like walls is nothing like its section.
  if (setup.drive != Drive::Pressure || !setup.extruded || setup.pressureDrop == 0 ||
      estimate.drivingShare <= 0.01) {
    return;
  }
  Setup forced = setup;
  forced.drive = Drive::Force;
  forced.ends = Ends::Periodic;
  Plan plan = planOf(problem, forced);
  plan.tolerance /= 4;

  Box box = sectionOf(lattice.box());
  box.force = 1e-12 / plan.relaxationSteps;  // so slow that the flow is linear and can be scaled
  SplitLattice section(box, slowestAxis(box), Ranks::alone());
  startAtRest(section);
  Outcome outcome;
  PartMonitor part(monitor, 0, 0);
  for (Steady steady(section, plan, outcome); !steady.finished();) {
    steady.advance(part);
    part.checkIn(0);
  }
  startDeveloped(lattice, section, estimate.drivingShare, estimate.viscousShare);
}

/// Its stored state is the outcome (steps, residual, and 1 if unsteady), the SplitLattice, and
/// under Run = Steps the March.
class LatticeEngine : public Engine {
public:
  LatticeEngine(const Problem& problem, const Box& box, Ranks& ranks)
      : problem_(problem),
        plan_(planOf(problem, problem.setup)),
        lattice_(box, cutAxis(problem, box), ranks) {
    startAtRest(lattice_);
    if (plan_.run == Run::Steps) {
      march_.emplace(lattice_, plan_, outcome_);
    }
  }

  void advance(Index limit, Monitor& monitor) override {
    if (march_) {
      march_->advance(limit);
    } else if (!finished()) {
      advanceSteady(monitor);
    }
    done_ = std::max(done_,
                     static_cast<double>(outcome_.steps) / static_cast<double>(plan_.maximumSteps));
    monitor.checkIn(std::min(done_, 1.0));
  }

  bool finished() const override {
    return outcome_.steps >= plan_.maximumSteps ||
           (!march_ && (outcome_.converged || outcome_.unsteady));
  }

  Outcome outcome() const override {
    Outcome outcome = outcome_;
    outcome.time = march_ ? static_cast<double>(outcome.steps) * timeStep() : 0;
    return outcome;
  }

  double timeStep() const override { return unitsOf(problem_).time; }

  Solution solution() override {
    const Piece piece = pieceOf(lattice_.slab(), problem_.grid);
    return {problem_.setup, problem_.grid, fieldsOf(lattice_, problem_, piece),
            Model::ELBGK,   outcome(),     {},
            piece};
  }

  void persist(Archive& archive) override {
    // A steady state that has yet to prove stable is stored as unconverged.
    const bool unproven = !march_ && !outcome_.converged && outcome_.residual <= plan_.tolerance;
    std::array<double, 3> values = {static_cast<double>(outcome_.steps),
                                    unproven ? 1 : outcome_.residual,
                                    outcome_.unsteady ? 1.0 : 0.0};
    archive.common(values.data(), values.size());
    if (archive.loading()) {
      requireStored(values[1] >= 0 && values[1] <= 1);
      outcome_ = {values[1] <= plan_.tolerance, storedCount(values[0]), values[1], 0,
                  storedCount(values[2], 1) == 1};
    }
    lattice_.persist(archive);
    if (march_) {
      march_->persist(archive);
    }
  }

private:
  void advanceSteady(Monitor& monitor) {
    PartMonitor still(monitor, done_, done_);
    if (!steady_) {
      if (outcome_.steps == 0) {
        guess(lattice_, problem_, still);
      }
      steady_.emplace(lattice_, plan_, outcome_);
    }
    steady_->advance(still);
    if (finished()) {
      steady_.reset();  // to make room for the result
    }
    done_ = std::max(done_, std::log(outcome_.residual) / std::log(plan_.tolerance));
  }

  const Problem& problem_;
  Plan plan_;
  SplitLattice lattice_;
  Outcome outcome_;
  std::optional<March> march_;
  std::optional<Steady> steady_;
  double done_ = 0;
};

}  // namespace

double peakBytes(const Problem& problem, const Ranks& ranks) {
  const Box whole = steppedBox(problem);
  const Slab slab(whole, cutAxis(problem, whole), ranks, ranks.rank());
  const Box& box = slab.box();
  // The programs of a wall's face take about as much as 12 nodes in 2D, and 30 in 3D.
  const auto& pores = problem.request.geometry.pores;
  const double wallShare =
      pores ? problem.grid.spacing[1] / pores->gap * (box.dimension == 2 ? 2 * 12 : 6 * 30) : 0;
  const auto own = static_cast<double>(slab.own().size());
  const double haloBuffers = 2 * (static_cast<double>(box.size()) - own) *
                             stencil::directions(box.dimension) * sizeof(double);
  const double snapshot =
      own * Snapshot::bytesPerNode(box) / static_cast<double>(Snapshot::strideFor(whole));
  const auto cells = static_cast<double>(pieceOf(slab, problem.grid).size());
  return Lattice::bytes(box) * (1 + wallShare) + haloBuffers + snapshot +
         cells * Fields::bytesPerCell(false);
}

std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks) {
  return std::make_unique<LatticeEngine>(problem, steppedBox(problem), ranks);
}

}  // namespace elbm::lattice
