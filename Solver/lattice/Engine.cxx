#include "lattice/Engine.h"

#include <algorithm>
#include <cmath>

#include "lattice/Loads.h"
#include "lattice/Output.h"
#include "lattice/Start.h"
#include "lattice/steady/Method.h"
#include "lattice/steady/Steady.h"
#include "numerics/Stored.h"
#include "request/Estimate.h"

namespace elbm::lattice {
namespace {

/// Where reservoirs leave less than this of the pressure drop to act inside a channel, as they do
/// if its walls are nearly mirrors, its flow is nothing like its section's.
constexpr double kLeastDrivingShare = 0.01;
/// The speed of a section's flow: so slow that the flow is linear and can be scaled.
constexpr double kLinearSpeed = 1e-12;

/// The box that is stepped. A steady flow that is the same all along x needs one section only.
Box steppedBox(const Problem& problem) {
  const Box box = boxOf(problem);
  return problem.setup.uniformAlongX() && problem.request.run == Run::Steady ? sectionOf(box) : box;
}

int cutAxis(const Problem& problem, const Box& box) {
  return problem.request.run == Run::Steady ? box.longestAxis() : box.slowestAxis();
}

double gasShare(const Problem& problem) {
  const auto& pores = problem.request.geometry.pores;
  if (!pores) {
    return 1;
  }
  const std::vector<unsigned char>& solid = pores->voxels.solid;
  return static_cast<double>(std::count(solid.begin(), solid.end(), 0)) /
         static_cast<double>(solid.size());
}

RunGoal goalOf(const Problem& problem, const Setup& setup) {
  const Case& request = problem.request;
  return {request.run,
          request.tolerance,
          request.maximumSteps,
          estimateFlow(setup, Model::ELBGK).relaxationTime / unitsOf(problem).time,
          setup.gap / problem.grid.spacing[1],
          setup.extruded && setup.ends != Ends::Vessels};
}

/// Starts a straight, pressure-driven flow from the flow of its cross-section, which each rank
/// solves for itself.
void startFromSection(SplitLattice& lattice, const Problem& problem, Monitor& monitor) {
  const Setup& setup = problem.setup;
  const Estimate estimate = estimateFlow(setup, Model::ELBGK);
  if (setup.drive != Drive::Pressure || !setup.extruded || setup.ends == Ends::Vessels ||
      setup.pressureDrop == 0 || estimate.drivingShare <= kLeastDrivingShare) {
    return;
  }
  Setup forced = setup;
  forced.drive = Drive::Force;
  forced.ends = Ends::Periodic;
  RunGoal goal = goalOf(problem, forced);
  goal.tolerance /= 4;  // so that the scaled section can pass as the steady state

  Box box = sectionOf(lattice.box());
  box.force = kLinearSpeed / goal.relaxationSteps;
  SplitLattice section(box, box.slowestAxis(), Ranks::alone());
  startAtRest(section);
  Outcome outcome;
  PartMonitor part(monitor, 0, 0);
  for (Steady steady(section, goal, outcome); !goal.endedBy(outcome);) {
    steady.advance(part);
    part.checkIn(0);
  }
  startDeveloped(lattice, section, estimate.drivingShare, estimate.viscousShare);
}

/// Its stored state is the outcome (steps, residual, and 1 if unsteady), the SplitLattice, and
/// under Run = Steps the March.
class LatticeEngine : public Engine {
public:
  LatticeEngine(const Problem& problem, Ranks& ranks)
      : problem_(problem), ranks_(ranks), goal_(goalOf(problem, problem.setup)) {}

  void advance(Index limit, Monitor& monitor) override {
    setUp(PartMonitor(monitor, 0, 0));
    if (march_) {
      march_->advance(limit);
    } else if (!finished()) {
      advanceSteady(monitor);
    }
    done_ = std::max(done_,
                     static_cast<double>(outcome_.steps) / static_cast<double>(goal_.maximumSteps));
    monitor.checkIn(std::min(done_, 1.0));
  }

  bool finished() const override { return goal_.endedBy(outcome_); }

  Outcome outcome() const override {
    Outcome outcome = outcome_;
    outcome.time = march_ ? static_cast<double>(outcome.steps) * timeStep() : 0;
    return outcome;
  }

  double timeStep() const override { return unitsOf(problem_).time; }

  Solution solution() override {
    setUp();
    const Piece piece = pieceOf(lattice_->subdomain(), problem_.grid);
    Solution result{problem_.setup, problem_.grid, fieldsOf(*lattice_, problem_, piece),
                    Model::ELBGK,   outcome(),     {},
                    piece};
    result.loads = loadsOf(*lattice_, problem_);
    result.precision = lattice_->box().precision;
    return result;
  }

  void persist(Archive& archive) override {
    setUp();
    // A steady state that has yet to prove stable is stored as unconverged.
    const bool unproven = !march_ && !outcome_.converged && outcome_.residual <= goal_.tolerance;
    std::array<double, 3> values = {static_cast<double>(outcome_.steps),
                                    unproven ? 1 : outcome_.residual,
                                    outcome_.unsteady ? 1.0 : 0.0};
    archive.common(values.data(), values.size());
    if (archive.loading()) {
      requireStored(values[1] >= 0 && values[1] <= 1);
      outcome_ = {values[1] <= goal_.tolerance, storedCount(values[0]), values[1], 0,
                  storedCount(values[2], 1) == 1};
      lattice_->setTime(outcome_.steps);
    }
    lattice_->persist(archive);
    if (march_) {
      march_->persist(archive);
    }
  }

private:
  /// The lattice is set up when it is first needed, where a monitor can cancel that.
  void setUp(Monitor&& monitor = {}) {
    if (lattice_) {
      return;
    }
    const Box box = steppedBox(problem_);
    startAtRest(lattice_.emplace(box, cutAxis(problem_, box), ranks_, std::move(monitor)));
    if (goal_.run == Run::Steps) {
      march_.emplace(*lattice_, goal_, outcome_);
    }
  }

  void advanceSteady(Monitor& monitor) {
    PartMonitor still(monitor, done_, done_);
    if (!steady_) {
      if (outcome_.steps == 0) {
        startFromSection(*lattice_, problem_, still);
      }
      steady_.emplace(*lattice_, goal_, outcome_);
    }
    steady_->advance(still);
    if (finished()) {
      steady_.reset();  // to make room for the result
    }
    done_ = std::max(done_, std::log(outcome_.residual) / std::log(goal_.tolerance));
  }

  const Problem& problem_;
  Ranks& ranks_;
  RunGoal goal_;
  std::optional<SplitLattice> lattice_;
  Outcome outcome_;
  std::optional<March> march_;
  std::optional<Steady> steady_;
  double done_ = 0;
};

}  // namespace

double peakBytes(const Problem& problem, const Ranks& ranks) {
  const Box whole = steppedBox(problem);
  const Subdomain subdomain(whole, cutAxis(problem, whole), ranks);
  const Box& box = subdomain.box();
  // A wall's face takes its sums, which are in double precision whatever the populations are. A gas
  // node has 2 dx / gap faces in 2D, as between plates, and 6 dx / gap in 3D, as in a cube.
  constexpr double kFaceBytesIn2D = 800, kFaceBytesIn3D = 1800;
  const auto& pores = problem.request.geometry.pores;
  const double gas = gasShare(problem);
  const double walls = !pores ? 0
                              : gas * static_cast<double>(box.size()) * problem.grid.spacing[1] /
                                    pores->gap *
                                    (box.dimension == 2 ? 2 * kFaceBytesIn2D : 6 * kFaceBytesIn3D);
  const auto own = static_cast<double>(subdomain.own().size());
  const double haloBuffers = 2 * (static_cast<double>(box.size()) - own) *
                             stencil::directions(box.dimension) * sizeof(double);
  const double snapshot =
      gas * own * Snapshot::bytesPerNode(box) / static_cast<double>(Snapshot::strideFor(whole));
  const auto cells = static_cast<double>(pieceOf(subdomain, problem.grid).size());
  return Lattice::bytes(box) + walls + haloBuffers + snapshot + cells * Fields::bytesPerCell(false);
}

std::array<double, 2> optionalBytesAndSeconds(const Problem& problem, const Ranks& ranks,
                                              double freeBytes) {
  const Box box = steppedBox(problem);
  const double nodes = static_cast<double>(box.size()) * gasShare(problem);
  const Workload load{ranks.count(), nodes, nodes / ranks.count(), freeBytes};
  const Method method = methodFor(box, goalOf(problem, problem.setup), load);
  return {method.bytes, method.seconds};
}

std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks) {
  return std::make_unique<LatticeEngine>(problem, ranks);
}

}  // namespace elbm::lattice
