// The time to the answer: whole solves, on two threads.
#include <benchmark/benchmark.h>

#include <random>

#include "Solve.h"
#include "Sweep.h"
#include "analysis/FlowRate.h"
#include "analysis/Reference.h"
#include "support/HeapProbe.h"
#include "support/Masks.h"

namespace elbm {
namespace {

Solution timed(benchmark::State& state, Case request) {
  request.threads = 2;
  Solution solution;
  for ([[maybe_unused]] const auto iteration : state) {
    solution = solve(request);
  }
  if (!solution.outcome.converged) {
    state.SkipWithError("not converged");
  }
  state.counters["steps"] = static_cast<double>(solution.outcome.steps);
  return solution;
}

Case cavity(double knudsen, double lidSpeed) {
  Case request;
  request.geometry = {Shape::Cavity, 1e-6, 1e-6, 0, 45};
  request.drive = Drive::Wall;
  request.knudsen = knudsen;
  request.wallSpeed = lidSpeed;
  return request;
}

Case channel(double knudsen, Ends ends) {
  Case request;
  request.geometry.length = 30e-6;
  request.knudsen = knudsen;
  request.ends = ends;
  return request;
}

Case helium(Shape shape) {
  Case request;
  request.gas = GasKind::Helium;
  request.conditions = Conditions::Pressures;
  request.inletPressure = 14218;
  request.outletPressure = 2889.5;
  request.geometry = {shape, 9.38e-6, 9.39e-3, 492e-6, 45};
  return request;
}

void curve(benchmark::State& state) {
  Monitor silent;
  Case request = channel(1, Ends::Developed);
  request.threads = 2;
  for ([[maybe_unused]] const auto iteration : state) {
    sweepKnudsen(request, {{0.001, 100}, 31}, silent);
  }
}

void add(const std::string& name, const Case& request) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    const Solution solution = timed(state, request);
    if (request.drive == Drive::Force) {
      state.counters["error"] =
          flowRateOf(solution.flow()).reduced.value() / linearisedBgkFlowRate(request.knudsen, 1) -
          1;
    }
  })->Iterations(1);
}

Case porous(Voxels voxels, double knudsen, double referenceCells) {
  Case request;
  request.knudsen = knudsen;
  request.pressureRatio = 1.0001;
  request.ends = Ends::Periodic;
  return test::onVoxels(request, std::move(voxels), Sides::Symmetry, referenceCells);
}

/// A row of that many pieces of a staggered array of discs, with 40 cells to the pitch.
Voxels discs(Index pieces) {
  return test::voxelsOf({80 * pieces, 120, 1}, [](const Vector3& p) {
    const double shift = 20 * (static_cast<Index>(p[0] / 40) % 2);
    return std::hypot(std::fmod(p[0], 40) - 20, std::fmod(p[1] + shift, 40) - 20) < 11.3;
  });
}

/// Overlapping discs at seeded places, at a Reynolds number of about 1. Kn is on 20 cells.
void sample(benchmark::State& state, Index side, double knudsen) {
  std::mt19937 random(1);
  const auto upTo = [&](double most) { return most * static_cast<double>(random() % 10000) / 1e4; };
  const auto length = static_cast<double>(side);
  std::vector<Vector3> list(side * side / 730);  // x, y and the radius
  for (Vector3& disc : list) {
    disc = {20 + upTo(length - 40), upTo(length), 6 + upTo(6)};
  }
  const auto solid = [&](const Vector3& p) {
    return std::any_of(list.begin(), list.end(), [&](const Vector3& disc) {
      return std::hypot(p[0] - disc[0], p[1] - disc[1]) < disc[2];
    });
  };
  Case request;
  request.model = Model::Kinetic;
  request.knudsen = knudsen;
  request.pressureRatio = 1 + knudsen * knudsen * length / 2;
  timed(state, test::onVoxels(request, test::voxelsOf({side, side, 1}, solid), Sides::Wall, 20));
}

/// The time and the most memory of a solve, per gas cell.
void perGasCell(benchmark::State& state, Model model, Index pieces) {
  Case request = porous(discs(pieces), model == Model::ELBGK ? 0.003 : 0.1, 20);
  request.model = model;
  request.threads = 2;
  test::HeapProbe probe;
  for ([[maybe_unused]] const auto iteration : state) {
    state.counters["steps"] = static_cast<double>(solve(request, probe).outcome.steps);
  }
  const std::vector<unsigned char>& solid = request.geometry.pores->voxels.solid;
  state.counters["cells"] = static_cast<double>(std::count(solid.begin(), solid.end(), 0));
  state.counters["bytes"] = probe.most();
}

/// The most memory of a solve in a cavity. It has one thread, so that its CPU time is all counted.
void withGas(benchmark::State& state, Drive drive, GasKind gas, Collision collision) {
  Case request = cavity(0.3, 1);
  request.drive = drive;
  request.gas = gas;
  request.collision = collision;
  request.threads = 1;
  test::HeapProbe probe;
  for ([[maybe_unused]] const auto iteration : state) {
    state.counters["steps"] = static_cast<double>(solve(request, probe).outcome.steps);
  }
  state.counters["bytes"] = probe.most();
}

void addGas(Drive drive, GasKind gas, Collision collision) {
  const std::string name = "gases/" + std::string(nameOf(drive)) + ", " + std::string(nameOf(gas)) +
                           ", " + std::string(nameOf(collision));
  benchmark::RegisterBenchmark(name.c_str(), withGas, drive, gas, collision)->Iterations(1);
}

Case tubeIntoVacuum(double radii, double delta) {
  Case request;
  request.geometry = {Shape::Tube, 1e-6, radii * 0.5e-6, 1e-6, 45};
  request.ends = Ends::Vessels;
  request.knudsen = 1 / delta;
  request.pressureRatio = 1e12;
  return request;
}

/// A beam over a wall, which moves towards it steadily or oscillates. It has one thread.
void movingBeam(benchmark::State& state, Drive drive) {
  Case request;
  request.drive = drive;
  request.ends = Ends::Periodic;
  request.knudsen = 0.1;
  request.collision = Collision::Shakhov;
  request.response = Response::Linear;
  request.movingBody = "1";
  request.threads = 1;
  const auto solid = [](const Vector3& p) {
    return std::abs(p[0] - 80) < 40 && p[1] > 8 && p[1] < 16;
  };
  request = test::onVoxels(request, test::voxelsOf({160, 64, 1}, solid), Sides::Wall, 8);
  test::HeapProbe probe;
  for ([[maybe_unused]] const auto iteration : state) {
    state.counters["steps"] = static_cast<double>(solve(request, probe).outcome.steps);
  }
  state.counters["bytes"] = probe.most();
}

void addModel(Model model, Collision collision) {
  const std::string name =
      "models/" + std::string(nameOf(model)) + ", " + std::string(nameOf(collision));
  for (const char* knudsen : {"0.01", "0.1", "1"}) {
    Case request = channel(std::stod(knudsen), Ends::Developed);
    request.drive = Drive::Force;
    request.pressureRatio = 1.0001;
    request.geometry.length = 1e-6;
    request.model = model;
    request.collision = collision;
    add(name + "/plates, Kn " + knudsen, request);
  }
  if (model != Model::Diffusion) {
    Case request = cavity(0.01, 10);
    request.model = model;
    request.collision = collision;
    add(name + "/cavity, Kn 0.01", request);
  }
}

}  // namespace
}  // namespace elbm

int main(int argc, char** argv) {
  using namespace elbm;
  for (const std::string knudsen : {"0.01", "0.03", "0.1", "0.3", "1", "3", "10"}) {
    add("kinetic/channel/" + knudsen, channel(std::stod(knudsen), Ends::Developed));
    add("kinetic/reservoirs/" + knudsen, channel(std::stod(knudsen), Ends::Reservoir));
    add("kinetic/cavity, 100 m per s/" + knudsen, cavity(std::stod(knudsen), 100));
  }
  for (const int radii : {0, 1, 10}) {
    for (const std::string delta : {"0.1", "2", "20"}) {
      add("kinetic/vacuum, " + std::to_string(radii) + " radii/" + delta,
          tubeIntoVacuum(radii, std::stod(delta)));
    }
  }
  for (const Drive drive : {Drive::Oscillation, Drive::Wall}) {
    benchmark::RegisterBenchmark(("beam/" + std::string(nameOf(drive))).c_str(), movingBeam, drive)
        ->Iterations(1);
  }
  add("kinetic/helium/Channel", helium(Shape::Channel));
  add("kinetic/helium/Duct", helium(Shape::Duct));
  benchmark::RegisterBenchmark("kinetic/31 Knudsen numbers/Channel", curve)->Iterations(1);
  for (const std::string knudsen : {"0.1128", "0.01128"}) {
    add("kinetic/carpet, Kn " + knudsen + "/", porous(test::carpet(540), std::stod(knudsen), 540));
  }
  for (const std::string knudsen : {"0.01", "0.0001"}) {
    Case request = channel(std::stod(knudsen), Ends::Developed);
    request.model = Model::Kinetic;
    request.pressureRatio = 1.0001;
    add("kinetic/slow channel, Kn " + knudsen + "/", request);
  }
  for (const auto& [side, knudsen] :
       {std::pair(380, "0.01"), {120, "0.01"}, {120, "0.001"}, {120, "0.0001"}}) {
    const std::string name = "kinetic/discs " + std::to_string(side) + ", Kn " + knudsen + "/";
    benchmark::RegisterBenchmark(name.c_str(), sample, side, std::stod(knudsen))->Iterations(1);
  }
  for (const Model model : {Model::ELBGK, Model::Kinetic}) {
    for (const Index pieces : {1, 10}) {
      const std::string name = "scaling/" + std::string(nameOf(model));
      benchmark::RegisterBenchmark((name + "/" + std::to_string(pieces)).c_str(), perGasCell, model,
                                   pieces)
          ->Iterations(1);
    }
  }
  for (const Model model : {Model::ELBGK, Model::Thermal}) {
    for (const Collision collision :
         {Collision::BGK, Collision::QuasiChemical, Collision::Gradient}) {
      addModel(model, collision);
    }
  }
  addModel(Model::Diffusion, Collision::BGK);
  addModel(Model::Kinetic, Collision::BGK);
  addModel(Model::Kinetic, Collision::Shakhov);
  addGas(Drive::Wall, GasKind::Nitrogen, Collision::Automatic);
  addGas(Drive::Wall, GasKind::Nitrogen, Collision::BGK);
  addGas(Drive::HeatTransfer, GasKind::Nitrogen, Collision::Automatic);
  addGas(Drive::HeatTransfer, GasKind::Argon, Collision::Automatic);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
