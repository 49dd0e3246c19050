// Palabos on the lattice benchmark's channel: 1101 x 45 between its cheapest walls, one thread.
#include <benchmark/benchmark.h>
#include <palabos2D.h>

#include <palabos2D.hh>

namespace {

template <template <class, template <class> class> class Dynamics>
void palabos(benchmark::State& state) {
  using plb::descriptors::D2Q9Descriptor;
  constexpr plb::plint kLength = 1101;
  constexpr plb::plint kHeight = 45;
  constexpr double kOmega = 1 / (0.55 + 0.5);
  plb::MultiBlockLattice2D<double, D2Q9Descriptor> lattice(
      kLength, kHeight, new Dynamics<double, D2Q9Descriptor>(kOmega));
  lattice.periodicity().toggle(0, true);
  lattice.toggleInternalStatistics(false);
  for (plb::plint y = 0; y < kHeight; ++y) {
    const plb::Box2D row(0, kLength - 1, y, y);
    const double share = (static_cast<double>(y) + 0.5) / kHeight;
    if (y == 0 || y == kHeight - 1) {
      plb::defineDynamics(lattice, row, new plb::BounceBack<double, D2Q9Descriptor>());
    }
    plb::initializeAtEquilibrium(lattice, row, 1.0,
                                 plb::Array<double, 2>(3e-4 * share * (1 - share), 0.0));
  }
  lattice.initialize();
  for (int step = 0; step < 5; ++step) {
    lattice.collideAndStream();
  }
  for ([[maybe_unused]] const auto iteration : state) {
    lattice.collideAndStream();
  }
  state.SetItemsProcessed(state.iterations() * kLength * kHeight);
}

BENCHMARK(palabos<plb::BGKdynamics>)->Name("palabos/bgk")->UseRealTime();
BENCHMARK(palabos<plb::EntropicDynamics>)->Name("palabos/entropic")->UseRealTime();

}  // namespace

int main(int argc, char** argv) {
  plb::plbInit(&argc, &argv);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
