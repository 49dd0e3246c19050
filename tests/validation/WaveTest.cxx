// Waves in periodic boxes, which show each model's transport coefficients with no wall involved.
#include <gtest/gtest.h>

#include <cmath>

#include "kinetic/transport/Transient.h"
#include "lattice/Lattice.h"
#include "model/LatticeEquilibrium.h"

namespace elbm::test {
namespace {

using kinetic::Boundary;
using kinetic::Domain;
using kinetic::Transient;

constexpr double kWave = 2 * M_PI;

VelocitySet thermalSet(int dimension) {
  const Axis four = hermiteAxis(4);
  return {{four, four, dimension == 2 ? foldedAxis(four) : four}, Conserved::Energy};
}

/// A periodic unit interval along y, and along x too if it has cells there.
kinetic::Task periodicTask(VelocitySet set, double tau, Index across, Index along = 0) {
  kinetic::Edges edges;
  edges[1] = kinetic::evenEdges(1, across);
  edges[0] = along > 0 ? kinetic::evenEdges(1, along) : edges[0];
  kinetic::Task task{kinetic::Mesh(edges), std::move(set)};
  task.tau = tau;
  task.boundaries.fill(Boundary::Periodic);
  return task;
}

/// The mean over the box of a moment times a function of the position.
template <class Shape>
double projection(const Domain& domain, const Transient& transient, int moment,
                  const Shape& shape) {
  const kinetic::Mesh& mesh = domain.mesh();
  const kinetic::NodeMoments moments = transient.observe();
  double sum = 0;
  for (Index node = 0; node < mesh.nodes(); ++node) {
    sum += moments(moment, node) *
           shape(mesh.position(mesh.place(node / mesh.nodesPerCell()), node % mesh.nodesPerCell()));
  }
  return sum / static_cast<double>(mesh.nodes());
}

double advanceBy(Transient& transient, double time) {
  const double steps = std::ceil(time / transient.timeStep());
  transient.advance(static_cast<Index>(steps));
  return steps * transient.timeStep();
}

class ShearWave : public testing::TestWithParam<Collision> {};
INSTANTIATE_TEST_SUITE_P(Collisions, ShearWave,
                         testing::Values(Collision::BGK, Collision::QuasiChemical,
                                         Collision::Gradient),
                         [](const auto& test) { return std::string(nameOf(test.param)); });

TEST_P(ShearWave, DecaysWithTheViscosityOnTheLattice) {
  constexpr Index kSide = 64;
  constexpr double kDensity = 1.5;
  for (const int dimension : {2, 3}) {
    for (const double tau : {0.02, 0.6}) {
      lattice::Box box{dimension, {1, kSide, 1}};
      box.tau = tau;
      box.collision = GetParam();
      lattice::Lattice lattice(box);
      const auto shape = [](Index y) { return std::sin(kWave * static_cast<double>(y) / kSide); };
      lattice.fill([&](const Cell& node) {
        lattice::Populations h{};
        for (int i = 0; i < stencil::directions(dimension); ++i) {
          h[i] = stencil::equilibrium(dimension, i, kDensity - 1, {0.01 * shape(node[1]), 0, 0});
        }
        return h;
      });
      const auto amplitudeAfter = [&](Index steps) {
        lattice.advance(steps);
        double sum = 0;
        for (Index y = 0; y < kSide; ++y) {
          for (int i = 0; i < stencil::directions(dimension); ++i) {
            sum += shape(y) * stencil::weight(dimension, i) * stencil::velocity(dimension, i, 0) *
                   lattice.at({0, y, 0})[i];
          }
        }
        return sum;
      };
      const double first = amplitudeAfter(200);
      const double viscosity =
          std::log(first / amplitudeAfter(400)) / 400 / std::pow(kWave / kSide, 2);
      EXPECT_NEAR(viscosity * kDensity / (tau / 3), 1, 0.003);
      std::cout << "Viscosity over the stated one: " << viscosity * kDensity / (tau / 3) << '\n';
    }
  }
}

TEST_P(ShearWave, DecaysWithTheViscosityInTheThermalModel) {
  constexpr double kTau = 0.005;
  for (const auto& [dimension, warming] : {std::pair(2, 0.0), {3, 0.0}, {2, 0.05}}) {
    kinetic::Task task = periodicTask(thermalSet(dimension), kTau, 32);
    task.collision = GetParam();
    task.viscosityLaw = [](double t) { return std::pow(t, 0.8); };
    const auto shape = [](const Vector3& point) { return std::sin(kWave * point[1]); };
    task.start = [&, warming = warming](const Vector3& point) {
      return GasState{0.5, {0.01 * shape(point), 0, 0}, warming};
    };
    const Domain domain(task);
    Transient transient(domain);
    advanceBy(transient, 12 * kTau);
    const double first = projection(domain, transient, kinetic::kMomentum, shape);
    const double time = advanceBy(transient, 0.2);
    const double decay = std::log(first / projection(domain, transient, kinetic::kMomentum, shape));
    const double ratio = 1.5 * decay / (time * kWave * kWave) / (kTau * std::pow(1 + warming, 0.8));
    EXPECT_NEAR(ratio, 1, 0.01);
    std::cout << "Viscosity over the stated one: " << ratio << '\n';
  }
}

TEST(DensityPulse, SpreadsWithTheDiffusionCoefficient) {
  constexpr double kTau = 0.004;  // and so is the coefficient, tau RT
  for (const int dimension : {2, 3}) {
    kinetic::Task task = periodicTask(hermiteSet(2, dimension), kTau, 64);
    const auto square = [](const Vector3& point) { return std::pow(point[1] - 0.5, 2); };
    task.start = [&](const Vector3& point) {
      return GasState{1e-3 * std::exp(-square(point) / 0.005)};
    };
    const Domain domain(task);
    Transient transient(domain);
    const auto variance = [&] {
      return projection(domain, transient, kinetic::kDensity, square) /
             projection(domain, transient, kinetic::kDensity, [](const Vector3&) { return 1; });
    };
    advanceBy(transient, 10 * kTau);
    const double first = variance();
    const double time = advanceBy(transient, 0.5);
    EXPECT_NEAR((variance() - first) / (2 * time) / kTau, 1, 0.001);
    std::cout << "Coefficient over the stated one: " << (variance() - first) / (2 * time) / kTau
              << '\n';
  }
}

TEST(SoundWave, TravelsAsInAMonatomicGas) {
  for (const auto& [dimension, along] : {std::pair(2, 0), {3, 0}, {2, 12}}) {
    kinetic::Task task = periodicTask(thermalSet(dimension), 0.003, 12, along);
    const auto shape = [](const Vector3& point) { return std::cos(kWave * (point[0] + point[1])); };
    task.start = [&](const Vector3& point) {
      return GasState{1e-4 * shape(point), {0, 0, 0}, 1e-4 * shape(point) * 2 / 3};
    };
    const Domain domain(task);
    Transient transient(domain);
    std::vector<double> zeros;  // of the standing wave's temperature
    double before = 1;
    for (int step = 1; zeros.size() < 2 && step < 5000; ++step) {
      transient.advance(1);
      const double now = projection(domain, transient, kEnergy, shape);
      if (now * before < 0) {
        zeros.push_back((step - now / (now - before)) * transient.timeStep());
      }
      before = now;
    }
    ASSERT_EQ(zeros.size(), 2);
    const double speed = 0.5 / (zeros[1] - zeros[0]) / (along > 0 ? std::sqrt(2.0) : 1);
    EXPECT_NEAR(speed / std::sqrt(5.0 / 3), 1, 0.005);
    std::cout << "Speed over sqrt(5RT/3): " << speed / std::sqrt(5.0 / 3) << '\n';
  }
}

TEST(FreeFlight, IsConservativeAndOfSecondOrder) {
  std::array<double, 2> errors{};
  for (int level = 0; level < 2; ++level) {
    kinetic::Task task = periodicTask(hermiteSet(2, 2), 1e30, 32 << level);
    task.start = [](const Vector3& point) {
      return GasState{0.2 + 0.1 * std::sin(kWave * point[1])};
    };
    const Domain domain(task);
    Transient transient(domain);
    const double time = advanceBy(transient, 0.7);  // half moves up at speed 1, and half down
    const double amplitude =
        projection(domain, transient, kinetic::kDensity,
                   [](const Vector3& point) { return 20 * std::sin(kWave * point[1]); });
    errors[level] = amplitude - std::cos(kWave * time);
    EXPECT_NEAR(projection(domain, transient, kinetic::kDensity, [](const Vector3&) { return 1; }),
                0.2, 1e-14);
  }
  EXPECT_NEAR(std::log2(errors[0] / errors[1]), 2, 0.15);
}

}  // namespace
}  // namespace elbm::test
