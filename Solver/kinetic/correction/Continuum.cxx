#include "kinetic/correction/Continuum.h"

#include <cmath>

#include "kinetic/correction/Fluxes.h"

namespace elbm::kinetic {
namespace {

/// The background is rounded in steps of this ratio's logarithm, so that cells share matrices.
constexpr double kRounding = 0.04;

/// A cell's two basis functions along one slot.
struct Line {
  explicit Line(double width)
      : integral(width / 2, width / 2), slope(-kRoot3 / width, kRoot3 / width) {}
  static Eigen::Vector2d trace(int side) {
    return side > 0 ? Eigen::Vector2d(kFar, kNear) : Eigen::Vector2d(kNear, kFar);
  }
  Eigen::Vector2d integral;
  Eigen::Vector2d slope;
};

/// Each term is a matrix over the invariants times a product of one factor for each slot: an
/// integral of a test function, in the row, and a trial function.
class Terms {
public:
  Terms(const Mesh& mesh, const Cell& place, const std::vector<int>& fields, Eigen::MatrixXd& sum)
      : fields_(fields), sum_(sum) {
    for (int slot = 0; slot < mesh.slots(); ++slot) {
      lines_.emplace_back(mesh.width(place, slot));
    }
  }

  const Line& line(int slot) const { return lines_[slot]; }
  /// The factors with the test function's slope, and with the trial function's.
  Eigen::Matrix2d testSlope(int slot) const {
    return line(slot).slope * line(slot).integral.transpose();
  }
  Eigen::Matrix2d trialSlope(int slot) const { return testSlope(slot).transpose(); }

  /// A slot that is not named has the plain product of the two functions.
  void add(const Fluxes::Matrix& coefficients,
           std::initializer_list<std::pair<int, Eigen::Matrix2d>> named) {
    const auto slots = static_cast<int>(lines_.size());
    std::array<Eigen::Matrix2d, 3> factors;
    for (int slot = 0; slot < slots; ++slot) {
      factors[slot] = line(slot).integral.asDiagonal();
    }
    for (const auto& [slot, factor] : named) {
      factors[slot] = factor;
    }
    const auto count = static_cast<Index>(fields_.size());
    for (int k = 0; k < 1 << 2 * slots; ++k) {
      const int test = k >> slots;
      const int trial = k - (test << slots);
      double product = 1;
      for (int slot = 0; slot < slots; ++slot) {
        product *= factors[slot](test >> slot & 1, trial >> slot & 1);
      }
      for (Index j = 0; product != 0 && j < count; ++j) {
        for (Index i = 0; i < count; ++i) {
          sum_(test * count + i, trial * count + j) +=
              product * coefficients(fields_[i], fields_[j]);
        }
      }
    }
  }

private:
  const std::vector<int>& fields_;
  Eigen::MatrixXd& sum_;
  std::vector<Line> lines_;
};

class Continuum {
public:
  Continuum(const Domain& domain, const std::vector<int>& fields, const Background& background,
            double leastWidth)
      : domain_(domain),
        mesh_(domain.mesh()),
        fields_(fields),
        background_(background),
        leastWidth_(leastWidth),
        fluxes_(domain),
        meanTau_(flightTime(1 / domain.task().tau)) {
    Catalogue catalogue;

    for (Index cell = 0; cell < mesh_.cellsWithGhosts(); ++cell) {
      catalogue.add(tauStep(cell));
      for (int slot = 0; slot < mesh_.slots(); ++slot) {
        catalogue.add(std::llround(1e10 * std::log(mesh_.width(mesh_.place(cell), slot))));
      }
      kinds_.push_back(catalogue.intern().first);
    }
  }

  Index describe(Index cell, int link, Catalogue& key) const {
    if (link > 0) {
      const Index other = beyond(cell, link);
      if (other >= 0) {
        key.add(kinds_[cell]).add(kinds_[other]).add(speedStep(cell, slotOf(link)));
      }
      return other;
    }
    key.add(kinds_[cell]);
    for (int face = 1; face <= 2 * mesh_.slots(); ++face) {
      const Index other = beyond(cell, face);
      key.add(other >= 0 ? kinds_[other] : -1 - static_cast<Index>(faceOf(cell, face)->closure));
    }
    for (int slot = 0; slot < mesh_.slots(); ++slot) {
      key.add(speedStep(cell, slot));
    }
    return cell;
  }

  void make(Index cell, int link, Eigen::MatrixXd& matrix) const {
    Terms terms(mesh_, mesh_.place(cell), fields_, matrix);
    if (link > 0) {
      addInterface(cell, link, true, terms);
      return;
    }
    addVolume(cell, terms);
    for (int face = 1; face <= 2 * mesh_.slots(); ++face) {
      if (beyond(cell, face) >= 0) {
        addInterface(cell, face, false, terms);
      } else {
        const Face& end = *faceOf(cell, face);
        const Eigen::Vector2d trace = Line::trace(end.side);
        terms.add(
            fluxes_.lost[end.slot][end.side > 0 ? 1 : 0][static_cast<std::size_t>(end.closure)],
            {{end.slot, trace * trace.transpose()}});
      }
    }
  }

private:
  static int slotOf(int link) { return (link - 1) / 2; }
  static int sideOf(int link) { return link % 2 == 0 ? 1 : -1; }

  const Face* faceOf(Index cell, int link) const {
    const Index number = domain_.faceAt(cell, slotOf(link), sideOf(link));
    return number < 0 ? nullptr : &domain_.faces()[number];
  }
  Index beyond(Index cell, int link) const {
    const Face* face = faceOf(cell, link);
    return face == nullptr                      ? mesh_.neighbour(cell, slotOf(link), sideOf(link))
           : face->closure == Closure::Periodic ? face->source
                                                : -1;
  }

  Index tauStep(Index cell) const {
    return std::llround(std::log(flightTime(background_(kRate, cell)) / meanTau_) / kRounding);
  }
  double tau(Index cell) const {
    return meanTau_ * std::exp(static_cast<double>(tauStep(cell)) * kRounding);
  }
  /// Slow speeds are rounded to steps of one in the Reynolds number.
  Index speedStep(Index cell, int slot) const {
    return std::llround(std::asinh(background_(mesh_.axis(slot), cell) / meanTau_ * kRounding) /
                        kRounding);
  }
  double speed(Index cell, int slot) const {
    return std::sinh(static_cast<double>(speedStep(cell, slot)) * kRounding) / kRounding * meanTau_;
  }

  void addVolume(Index cell, Terms& terms) const {
    const double time = tau(cell);
    terms.add(fluxes_.leak, {});
    for (int a = 0; a < mesh_.slots(); ++a) {
      const Line& line = terms.line(a);
      terms.add(-fluxes_.euler[a], {{a, terms.testSlope(a)}});
      terms.add(speed(cell, a) * fluxes_.carried, {{a, terms.trialSlope(a)}});
      terms.add(time * line.integral.sum() * fluxes_.viscous[a][a],
                {{a, line.slope * line.slope.transpose()}});
      for (int b = 0; b < mesh_.slots(); ++b) {
        if (b != a) {
          terms.add(time * fluxes_.viscous[a][b],
                    {{a, terms.testSlope(a)}, {b, terms.trialSlope(b)}});
        }
      }
    }
  }

  /// Kinetic upwinding, a central flux for what the gas carries, and the viscous flux by the
  /// non-symmetric interior penalty method, which is stable whatever sliver of a coarse cell is
  /// gas. The trial function is the cell's own, or that across the face.
  void addInterface(Index cell, int link, bool across, Terms& terms) const {
    const int s = slotOf(link);
    const int side = sideOf(link);
    const int trialSide = across ? -side : side;
    const Index other = beyond(cell, link);
    const std::array<double, 2> widths = {mesh_.width(mesh_.place(cell), s),
                                          mesh_.width(mesh_.place(other), s)};
    const double half = (tau(cell) + tau(other)) / 4;
    const double penalty = 2 * half / std::max(std::min(widths[0], widths[1]), leastWidth_);
    const Eigen::Vector2d testJump = side * Line::trace(side);
    const Eigen::RowVector2d trialJump = trialSide * Line::trace(trialSide);
    const Eigen::Matrix2d jumps = testJump * trialJump;
    const Eigen::RowVector2d trialSlope = Line(widths[across ? 1 : 0]).slope;
    terms.add(fluxes_.leaving[s][trialSide > 0 ? 1 : 0], {{s, jumps}});
    terms.add(-side * speed(cell, s) / 2 * fluxes_.carried, {{s, jumps}});
    terms.add(
        fluxes_.viscous[s][s],
        {{s, penalty * jumps + half * (terms.line(s).slope * trialJump - testJump * trialSlope)}});
    for (int b = 0; b < mesh_.slots(); ++b) {
      if (b != s) {
        terms.add(-half * trialSide * fluxes_.viscous[s][b],
                  {{s, jumps}, {b, terms.trialSlope(b)}});
        terms.add(half * side * fluxes_.viscous[b][s], {{s, jumps}, {b, terms.testSlope(b)}});
      }
    }
  }

  const Domain& domain_;
  const Mesh& mesh_;
  const std::vector<int>& fields_;
  const Background& background_;
  double leastWidth_;
  Fluxes fluxes_;
  double meanTau_;
  std::vector<Index> kinds_;  // cells of a kind have the same widths and relaxation time
};

}  // namespace

BlockMatrix continuumOf(const Domain& domain, const std::vector<int>& fields,
                        const Background& background, double leastWidth, Monitor& monitor) {
  const Continuum continuum(domain, fields, background, leastWidth);
  return {
      domain.mesh(), static_cast<Index>(fields.size()),
      [&](Index cell, int link, Catalogue& key) { return continuum.describe(cell, link, key); },
      [&](Index cell, int link, Eigen::MatrixXd& matrix) { continuum.make(cell, link, matrix); },
      monitor};
}

}  // namespace elbm::kinetic
