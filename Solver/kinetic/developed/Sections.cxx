// The sections of a developed flow. They lie at Chebyshev points in ln tau. What is interpolated is
// the response over (1 + 1/tau) for a pressure gradient, and times that for a temperature gradient.
#include <algorithm>
#include <cmath>

#include "kinetic/Output.h"
#include "kinetic/Tasks.h"
#include "kinetic/developed/Developed.h"
#include "numerics/Stored.h"

namespace elbm::kinetic {
namespace {

/// Of the mean pressure. Thinner gas, on its way into vacuum, has this share of the drop left to
/// lose, and takes the last section's response.
constexpr double kThinnestSection = 1e-3;

/// Points that span the channel's ln tau. In time there is one section, at the mean state.
ChebyshevPoints pointsOf(const Problem& problem) {
  // A constant errs by about the range of ln tau, and a line by less than its square. Beyond those
  // the points grow with the range.
  constexpr double kConstantBelow = 1e-4, kLinearBelow = 0.03, kPointsPerUnit = 1.5;
  const Setup& setup = problem.setup;
  const bool steady = problem.request.run == Run::Steady;
  const double drop = steady ? std::abs(setup.pressureDrop) / setup.meanPressure : 0;
  const double warming = steady ? std::abs(setup.temperatureDifference) / setup.temperature : 0;
  const double least = tauAt(setup, 1 + drop / 2, 1 - warming / 2);
  const double greatest = tauAt(setup, std::max(1 - drop / 2, kThinnestSection), 1 + warming / 2);
  const double range = std::log(greatest / least);
  const int many = std::min(3 + static_cast<int>(kPointsPerUnit * range), kMostSections);
  return {std::log(least), std::log(greatest),
          range < kConstantBelow ? 1
          : range < kLinearBelow ? 2
                                 : many};
}

/// The flow under a pressure gradient grows as 1/tau and creep falls as tau. Without this factor
/// between two collision times, what is left is smooth.
double growth(Gradient gradient, double from, double to) {
  const double ratio = (1 + 1 / to) / (1 + 1 / from);
  return gradient == kPressure ? ratio : 1 / ratio;
}

}  // namespace

DevelopedEngine::DevelopedEngine(const Problem& problem, Ranks& ranks)
    : problem_(problem),
      ranks_(ranks),
      points_(pointsOf(problem)),
      greatestTau_(tauAt(
          problem.setup, kThinnestSection,
          1 + std::abs(problem.setup.temperatureDifference) / problem.setup.temperature / 2)) {
  for (int gradient = 0; gradient < (hasCreep(problem.setup.drive) ? 2 : 1); ++gradient) {
    for (int k = 0; k < points_.count(); ++k) {
      sections_.push_back({static_cast<Gradient>(gradient), std::exp(points_[k]), {}});
    }
  }
  for (std::size_t number = 0; number < (steady() ? 1 : sections_.size()); ++number) {
    begin(number);
  }
  piece_ = pieceOf(problem.grid, problem.setup.gap, domain().mesh().edges(),
                   domain().mesh().slabs().own());
  for (Section& section : sections_) {
    section.response.setZero(4, piece_.cells[1] * piece_.cells[2]);
    section.shear.setZero(static_cast<Index>(domain().walls().size()));
  }
}

void DevelopedEngine::begin(std::size_t number) {
  if (steady()) {
    sections_[current_].solver.reset();
  }
  current_ = number;
  Section& section = sections_[number];
  Task task = taskOf(problem_, ranks_);
  task.tau = section.tau;
  task.axial = true;
  (section.gradient == kPressure ? task.force : task.temperatureGradient) = section.weak();
  section.solver = solverOf(std::move(task), problem_);
}

void DevelopedEngine::advance(Index limit, Monitor& monitor) {
  if (finished()) {
    return;
  }
  if (!steady()) {
    Monitor silent;  // a cancelled run must leave the sections in step
    for (Section& section : sections_) {
      section.solver->advance(limit, silent);
    }
    monitor.checkIn(static_cast<double>(outcome().steps) /
                    static_cast<double>(problem_.request.maximumSteps));
    return;
  }
  if (sections_[current_].finished()) {
    measure(sections_[current_]);
    sections_[current_].solved = true;
    begin(std::find_if(sections_.begin(), sections_.end(),
                       [](const Section& section) { return !section.finished(); }) -
          sections_.begin());
  }
  const auto count = static_cast<double>(sections_.size());
  const auto done = static_cast<double>(current_);
  PartMonitor part(monitor, done / count, (done + 1) / count);
  sections_[current_].solver->advance(limit, part);
}

bool DevelopedEngine::finished() const {
  return std::all_of(sections_.begin(), sections_.end(),
                     [](const Section& section) { return section.finished(); });
}

Outcome DevelopedEngine::outcome() const {
  Outcome worst{true, 0, 0};
  for (const Section& section : sections_) {
    const Outcome one = section.solver ? section.solver->outcome() : section.outcome;
    worst = {worst.converged && one.converged, std::max(worst.steps, one.steps),
             std::max(worst.residual, one.steps > 0 || section.solver ? one.residual : 0),
             std::max(worst.time, one.time), worst.unsteady || one.unsteady};
  }
  return worst;
}

void DevelopedEngine::persist(Archive& archive) {
  const Case& request = problem_.request;
  if (steady()) {
    for (Section& section : sections_) {
      Outcome& outcome = section.outcome;
      std::array<double, 2> head = {static_cast<double>(outcome.steps), outcome.residual};
      archive.common(head.data(), head.size());
      domain().mesh().slabs().persist(archive, section.response.data(), section.response.size());
      if (!problem_.firstFormat) {
        domain().mesh().slabs().persist(archive, section.shear.data(), section.shear.size());
      }
      if (archive.loading()) {
        requireStored(problem_.firstFormat || section.shear.allFinite());
        if (problem_.firstFormat) {  // which did not keep it
          section.shear.setConstant(NAN);
        }
        requireStored(head[1] >= 0 && head[1] <= 1 && section.response.allFinite());
        outcome = {head[0] > 0 && head[1] <= request.tolerance, storedCount(head[0]), head[1]};
        section.solved = outcome.converged || outcome.steps >= request.maximumSteps;
      }
    }
    auto current = static_cast<double>(current_);
    archive.common(&current, 1);
    if (archive.loading()) {
      begin(storedCount(current, static_cast<Index>(sections_.size()) - 1));
    }
  }
  for (Section& section : sections_) {
    if (section.solver) {
      section.solver->persist(archive);
      requireStored(steady() || section.solver->outcome().steps == outcome().steps);
    }
  }
}

void DevelopedEngine::measure(Section& section) const {
  const Averager averager(domain().mesh(), problem_.grid, problem_.setup.gap,
                          section.solver->observe());
  for (Index index = 0; index < section.response.cols(); ++index) {
    if (const Cell cell = cellOf(index); !problem_.isSolid(cell)) {
      const LocalFlow flow = localFlowOf(domain().set(), averager.at(cell));
      section.response.col(index) = Eigen::Vector4d(flow.state.velocity[0], flow.stress(0, 1),
                                                    flow.stress(0, 2), flow.heatFlux[0]) /
                                    section.weak();
    }
  }
  const Exchange exchange = section.solver->exchange();
  const int nodes = domain().mesh().nodesPerFace();
  for (Index k = 0; k < section.shear.size(); ++k) {
    section.shear[k] =
        exchange.row(1).segment(domain().walls()[k] * nodes, nodes).mean() / section.weak();
  }
  section.outcome = section.solver->outcome();
}

std::vector<WallLoad> DevelopedEngine::loads(
    const std::vector<std::array<Eigen::VectorXd, 2>>& shares,
    const std::vector<double>& excesses) const {
  const auto known = [](const Section& section) { return section.shear.allFinite(); };
  if (ranks_.greatest(std::all_of(sections_.begin(), sections_.end(), known) ? 0 : 1) > 0) {
    return {};
  }
  LoadSheet sheet(problem_);
  for (std::size_t k = 0; k < domain().walls().size(); ++k) {
    const EngineFace face = engineFaceOf(problem_, domain(), domain().faces()[domain().walls()[k]]);
    sheet.add(face, [&](const Vector3& point) -> Eigen::Vector4d {
      const auto x = static_cast<std::size_t>(point[0] / problem_.grid.spacing[0]);
      Eigen::Vector4d load = Eigen::Vector4d::Unit(face.axis) * face.side * excesses[x];
      for (const Gradient gradient : {kPressure, kTemperature}) {
        for (Index n = 0; n < shares[x][gradient].size(); ++n) {
          load[0] += shares[x][gradient][n] * sectionOf(gradient, n).shear[static_cast<Index>(k)] *
                     (1 + excesses[x]);
        }
      }
      return load * problem_.setup.meanPressure;
    });
  }
  return sheet.take(ranks_);
}

void DevelopedEngine::observe() {
  double gasCells = 0;
  for (Index index = 0; index < sections_[0].response.cols(); ++index) {
    gasCells += problem_.isSolid(cellOf(index)) ? 0 : 1;
  }
  gasCells = ranks_.sum(gasCells);
  const Section* before = nullptr;
  for (Section& section : sections_) {
    if (section.solver) {
      measure(section);
    } else if (section.outcome.steps == 0 && before != nullptr &&
               before->gradient == section.gradient) {
      section.response = before->response * growth(section.gradient, before->tau, section.tau);
    }
    const double mean = section.meanSpeed = ranks_.sum(section.response.row(0).sum()) / gasCells;
    if (section.gradient == kPressure && mean != 0 && domain().set().conserves(1)) {
      momentumFactor_ =
          ranks_.sum(section.response.row(0).squaredNorm()) / gasCells / (mean * mean);
    }
    before = &section;
  }
}

Eigen::VectorXd DevelopedEngine::weights(Gradient gradient, double tau) const {
  if (gradient > sections_.back().gradient) {
    return {};
  }
  Eigen::VectorXd weights = points_.weightsAt(std::log(std::min(tau, greatestTau_)));
  for (Index k = 0; k < weights.size(); ++k) {
    weights[k] *= growth(gradient, sectionOf(gradient, k).tau, tau);
  }
  return weights;
}

Eigen::Vector4d DevelopedEngine::at(Gradient gradient, const Eigen::VectorXd& weights,
                                    const Cell& cell) const {
  const Index index = (cell[1] - piece_.first[1]) * piece_.cells[2] + cell[2];
  Eigen::Vector4d sum = Eigen::Vector4d::Zero();
  for (Index k = 0; k < weights.size(); ++k) {
    sum += weights[k] * sectionOf(gradient, k).response.col(index);
  }
  return sum;
}

double DevelopedEngine::meanSpeed(Gradient gradient, double tau) const {
  const Eigen::VectorXd shares = weights(gradient, tau);
  double sum = 0;
  for (Index k = 0; k < shares.size(); ++k) {
    sum += shares[k] * sectionOf(gradient, k).meanSpeed;
  }
  return sum;
}

}  // namespace elbm::kinetic
