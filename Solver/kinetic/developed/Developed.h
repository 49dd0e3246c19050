// Developed flow under a pressure drop or thermal creep, at any length and pressure ratio.
//
// Where pressure and temperature change little over one gap, each cross-section carries the flow of
// an endless channel at its own Kn (as in Sharipov and Seleznev 1998). Its mean speed is
//
//   u = sqrt(T) (-G_p(tau) d ln p/dx + G_T(tau) d ln T/dx),
//   tau = Kn m(T) sqrt(T) / (sqrt(2) p),
//
// in the units of Task.h. The "responses" to unit gradients, whose means are G_p and G_T, are
// solved for at a few values of tau and interpolated (Sections.cxx). The pressure follows from the
// mass flow being the same in all sections (Developed.cxx). The cost does not depend on the length.
#pragma once

#include "kinetic/TaskSolver.h"
#include "numerics/Chebyshev.h"

namespace elbm::kinetic {

/// The two gradients that drive a section, per gap: of -ln p, and of ln T.
enum Gradient { kPressure, kTemperature };

/// For each gradient. It bounds the cost at the greatest pressure ratios.
inline constexpr int kMostSections = 14;

/// tau at a pressure and a temperature, which are relative to their means.
double tauAt(const Setup& setup, double pressure, double temperature);

/// Steady sections are solved one after another, and those in time side by side.
class DevelopedEngine : public Engine {
public:
  DevelopedEngine(const Problem& problem, Ranks& ranks);

  void advance(Index limit, Monitor& monitor) override;
  bool finished() const override;
  /// The worst of the sections'.
  Outcome outcome() const override;
  double timeStep() const override { return sections_[current_].solver->timeStep(); }
  Solution solution() override;
  void persist(Archive& archive) override;

  /// The weights of the sections in the response at a collision time.
  Eigen::VectorXd weights(Gradient gradient, double tau) const;
  /// The velocity, the stresses xy and xz, and the heat flux, in the units of the local state.
  Eigen::Vector4d at(Gradient gradient, const Eigen::VectorXd& weights, const Cell& cell) const;
  /// G_p or G_T.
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
    std::unique_ptr<TaskSolver> solver{};
    Eigen::VectorXd shear{};  // on each of this rank's wall faces; NaN until it is measured

    bool finished() const { return solver ? solver->finished() : solved; }
    /// A drive so weak that the flow is linear in it to 12 digits. Speeds grow as 1/tau in a dense
    /// gas, and the departure from equilibrium as tau in a rarefied one.
    double weak() const { return 1e-12 * std::min(tau, 1 / tau); }
  };

  bool steady() const { return problem_.request.run == Run::Steady; }
  const Section& sectionOf(Gradient gradient, Index point) const {
    return sections_[gradient * points_.count() + point];
  }
  const Domain& domain() const { return sections_[current_].solver->domain(); }
  Cell cellOf(Index column) const {
    return {0, piece_.first[1] + column / piece_.cells[2], column % piece_.cells[2]};
  }
  /// Brings the responses up to date. A section that has not begun borrows from the one before it.
  void observe();
  /// Given each layer's shares of the sections, and its pressure's excess. Collective.
  std::vector<WallLoad> loads(const std::vector<std::array<Eigen::VectorXd, 2>>& shares,
                              const std::vector<double>& excesses) const;
  void begin(std::size_t number);
  void measure(Section& section) const;

  const Problem& problem_;
  Ranks& ranks_;
  ChebyshevPoints points_;
  double greatestTau_;  // beyond which no section lies
  Piece piece_;         // the cells that this rank has the responses for
  std::vector<Section> sections_;
  std::size_t current_ = 0;  // the only steady section that has a solver
  double momentumFactor_ = 0;
};

}  // namespace elbm::kinetic
