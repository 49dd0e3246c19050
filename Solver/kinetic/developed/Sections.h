#pragma once

#include "kinetic/TaskSolver.h"
#include "numerics/Chebyshev.h"
#include "problem/Ranks.h"

namespace elbm::kinetic {

/// The two gradients that drive a section, per gap: of -ln p, and of ln T.
enum Gradient { kPressure, kTemperature };

/// The responses of a cross-section to unit gradients, for a range of collision times. Steady
/// sections are solved one after another, and those in time side by side.
class Sections {
public:
  Sections(const Problem& problem, Ranks& ranks, double leastTau, double greatestTau);

  /// These follow the rules of Engine. The outcome is the worst of the sections'.
  void advance(Index limit, Monitor& monitor);
  bool finished() const;
  Outcome outcome() const;
  double timeStep() const;
  void persist(Archive& archive);

  /// The cells that this rank has the responses for.
  const Piece& piece() const { return piece_; }
  /// Brings the responses up to date, for the functions below. A section that has not begun
  /// borrows from the one before it.
  void observe();

  /// The weights of the sections at a collision time.
  Eigen::VectorXd weights(Gradient gradient, double tau) const;
  /// The velocity, the stresses xy and xz, and the heat flux, in the units of the local state.
  Eigen::Vector4d at(Gradient gradient, const Eigen::VectorXd& weights, const Cell& cell) const;
  double meanSpeed(Gradient gradient, double tau) const;
  /// The mean of u^2 over the square of the mean, in the rarest section, where the gas is fastest.
  double momentumFactor() const { return momentumFactor_; }

private:
  struct Section {
    Gradient gradient;
    double tau;
    Eigen::Matrix4Xd response;  // a column for each cell of the piece's section, with z fastest
    double meanSpeed = 0;
    Outcome outcome{};
    bool solved = false;
    std::unique_ptr<TaskSolver> course{};

    bool finished() const { return course ? course->finished() : solved; }
    /// A drive that leaves the flow linear.
    double weak() const { return 1e-12 * std::min(tau, 1 / tau); }
  };

  bool steady() const { return problem_.request.run == Run::Steady; }
  const Section& sectionOf(Gradient gradient, Index point) const {
    return sections_[gradient * points_.count() + point];
  }
  const Domain& domain() const { return sections_[current_].course->domain(); }
  Cell cellOf(Index column) const {
    return {0, piece_.first[1] + column / piece_.cells[2], column % piece_.cells[2]};
  }
  void begin(std::size_t number);
  void measure(Section& section) const;

  const Problem& problem_;
  Ranks& ranks_;
  ChebyshevPoints points_;
  Piece piece_;
  std::vector<Section> sections_;
  std::size_t current_ = 0;  // the only steady section that has a course
  double momentumFactor_ = 0;
};

}  // namespace elbm::kinetic
