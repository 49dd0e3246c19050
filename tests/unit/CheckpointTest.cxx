// Runs that are stopped, killed and resumed, and the files that must be refused.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <random>

#include "Simulation.h"
#include "Solve.h"
#include "support/Runs.h"
#include "support/ThreadRanks.h"
#include "system/AtomicWriter.h"

namespace elbm {
namespace {

namespace fs = std::filesystem;
using test::bytesOf;
using testing::AllOf;
using testing::HasSubstr;

/// One process that calls back whenever the ranks would meet, as they do around each part of a
/// save.
class WatchedRank : public Ranks {
public:
  explicit WatchedRank(std::function<void()> meet) : meet_(std::move(meet)) {}

private:
  void reduce(double* /*values*/, Index /*size*/, Reduction /*reduction*/) override { meet_(); }
  std::function<void()> meet_;
};

/// Has the system kill this process after that many nanoseconds; with 0, never.
void killIn(long nanoseconds) {
  sigevent event{};
  event.sigev_signo = SIGKILL;
  const itimerspec delay{{}, {0, nanoseconds}};
  timer_t timer{};
  timer_create(CLOCK_MONOTONIC, &event, &timer);
  timer_settime(timer, 0, &delay, nullptr);
}

class Cancelling : public Monitor {
  bool cancelled() override { return true; }
};

class Unneeded : public Monitor {
  void progress(double /*fraction*/) override { ADD_FAILURE() << "The run went on."; }
};

class Checkpoint : public testing::Test {
protected:
  Checkpoint() { fs::create_directory(folder); }
  ~Checkpoint() override { fs::remove_all(folder); }

  Solution run(const Case& request, Ranks& ranks = Ranks::alone()) {
    Simulation simulation(request, ranks);
    simulation.keepIn(file, 1e3);
    simulation.run(silent);
    return simulation.solution();
  }

  /// The text of the refusal, which must name the file and leave it as it is.
  std::string refusal(const Case& request) {
    const std::string before = fs::is_regular_file(file) ? bytesOf(file) : "";
    try {
      run(request);
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), HasSubstr("CheckpointFile = " + file));
      EXPECT_TRUE(!fs::is_regular_file(file) || bytesOf(file) == before);
      return error.what();
    }
    return "accepted";
  }

  void write(const std::string& bytes) { std::ofstream(file, std::ios::binary) << bytes; }
  Index files() const { return std::distance(fs::directory_iterator(folder), {}); }

  const fs::path folder = testing::TempDir() + "checkpoint " + std::to_string(getpid());
  std::string file = folder / "état.elbm";
  const Case channel = test::tinyRuns(Run::Steps).at("LatticeChannel");
  Monitor silent;
};

class EachRun : public Checkpoint, public testing::WithParamInterface<std::string> {
protected:
  static Case tiny(elbm::Run kind) { return test::tinyRuns(kind).at(GetParam()); }

  /// Saves after every advance, in a process that is killed at a moment drawn from the seed: at one
  /// of the ranks' meetings, or by the clock. Returns whether it was killed before its end.
  bool killed(const Case& request, unsigned seed) {
    const pid_t child = fork();
    if (child != 0) {
      int status = 0;
      waitpid(child, &status, 0);
      EXPECT_TRUE(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)) << status;
      return WIFSIGNALED(status);
    }
    std::mt19937 random(seed);
    const fs::path staged = folder / ".état.elbm.elbm-part";
    bool armed = false;
    Index meetings = -1;
    WatchedRank rank([&] {
      std::error_code absent;
      if (!armed && fs::file_size(staged, absent) == 0) {  // the run is about to begin
        armed = true;
        meetings = seed == 1 ? 0 : seed % 2 == 1 ? static_cast<Index>(random() % 60) : -1;
        killIn(meetings < 0 ? 1 + static_cast<long>(random() % 10000000) : 0);
      }
      if (meetings >= 0 && meetings-- == 0) {
        raise(SIGKILL);
      }
    });
    try {
      Simulation simulation(request, rank);
      simulation.keepIn(file, 0);
      for (Index step = 3; !simulation.finished(); step += 3) {
        simulation.run(silent, {step});
      }
    } catch (const std::exception& error) {
      std::fputs(error.what(), stderr);
      _exit(1);
    }
    _exit(0);
  }

  /// Kills the run again and again, unless it gets through.
  void killOften(const Case& request) {
    Index litter = 0;
    for (unsigned seed = 1; seed < 20 && killed(request, seed); ++seed) {
      litter += files() - (fs::exists(file) ? 1 : 0);
      ASSERT_LE(files(), 2);
    }
    EXPECT_GT(litter, 0) << "No kill fell within a save.";
  }
};

void expectSame(const Fields& a, const Fields& b) {
  EXPECT_TRUE(a.density == b.density && a.velocity == b.velocity &&
              a.temperature == b.temperature && a.pressureTensor == b.pressureTensor &&
              a.heatFlux == b.heatFlux);
}

/// Compares a piece's velocity with the whole's, to within that share of the peak.
void expectClose(const Solution& piece, const Solution& whole, double share) {
  const std::vector<double>& velocity = whole.fields.velocity;
  const double peak = *std::max_element(velocity.begin(), velocity.end());
  ASSERT_GT(peak, 0);
  for (Index k = 0; k < 3 * piece.piece.size(); ++k) {
    ASSERT_NEAR(piece.fields.velocity[k],
                velocity[3 * whole.grid.index(piece.piece.cell(k / 3)) + k % 3], share * peak);
  }
}

TEST_P(EachRun, KilledStepsResumeBitForBit) {
  const Case request = tiny(elbm::Run::Steps);
  killOften(request);
  const Solution resumed = run(request);
  const Solution straight = solve(request);
  expectSame(resumed.fields, straight.fields);
  EXPECT_EQ(resumed.outcome.steps, 60);
  EXPECT_EQ(resumed.outcome.time, straight.outcome.time);
  EXPECT_EQ(files(), 1);
}

TEST_P(EachRun, KilledSteadyRunConvergesAlike) {
  const Case request = tiny(elbm::Run::Steady);
  killOften(request);
  const Solution resumed = run(request);
  EXPECT_TRUE(resumed.outcome.converged);
  expectClose(resumed, solve(request), 10 * request.tolerance);
  EXPECT_EQ(files(), 1);
}

TEST_P(EachRun, FinishedRunIsNotRepeated) {
  for (const elbm::Run kind : {elbm::Run::Steps, elbm::Run::Steady}) {
    fs::remove(file);
    const Solution first = run(tiny(kind));
    Simulation again(tiny(kind));
    again.keepIn(file, 0);
    Unneeded unneeded;
    again.run(unneeded);
    const Solution second = again.solution();
    expectClose(second, first, kind == elbm::Run::Steps ? 0 : 1e-5);
    EXPECT_EQ(second.outcome.steps, first.outcome.steps);
    EXPECT_EQ(second.outcome.converged, first.outcome.converged);
    EXPECT_EQ(second.history.size(), first.history.size());
  }
}

TEST_P(EachRun, ResumesOnOtherThreadsAndRanks) {
  Case request = tiny(elbm::Run::Steps);
  const Solution straight = solve(request);
  request.maximumSteps = 17;
  test::onRanks(3, [&](Ranks& ranks) { run(request, ranks); });
  request.maximumSteps = 40;
  request.threads = 2;
  run(request);
  request.maximumSteps = 60;
  test::onRanks(2, [&](Ranks& ranks) { expectClose(run(request, ranks), straight, 1e-11); });
}

TEST_P(EachRun, TighterToleranceGoesOnFromTheFile) {
  Case request = tiny(elbm::Run::Steady);
  request.tolerance = 1e-2;
  test::onRanks(2, [&](Ranks& ranks) { run(request, ranks); });
  request.tolerance = 1e-8;
  const Solution resumed = run(request);
  EXPECT_TRUE(resumed.outcome.converged);
  EXPECT_LE(resumed.outcome.residual, 1e-8);
  expectClose(resumed, solve(request), 1e-7);
}

TEST_P(EachRun, CancelledRunIsSaved) {
  const Case request = tiny(elbm::Run::Steady);
  Simulation simulation(request);
  simulation.keepIn(file, 1e3);
  Cancelling cancelling;
  EXPECT_THAT([&] { simulation.run(cancelling); },
              testing::ThrowsMessage<SolveError>(AllOf(HasSubstr(kCancelled), HasSubstr(file))));
  EXPECT_TRUE(fs::exists(file));
  simulation.run(silent);
  expectClose(simulation.solution(), solve(request), 10 * request.tolerance);
}

TEST_P(EachRun, FramesLeaveNoTraceInEitherDirection) {
  Case request = tiny(elbm::Run::Steps);
  request.run = elbm::Run::Animation;
  Simulation animation(request);
  for (const Index step : {0, 7, 30, 12, 60}) {
    animation.run(silent, {step});
    request.run = elbm::Run::Steps;
    request.maximumSteps = step;
    const Solution frame = animation.solution();
    expectSame(frame.fields, solve(request).fields);
    EXPECT_DOUBLE_EQ(frame.outcome.time, static_cast<double>(step) * animation.timeStep());
  }
}

INSTANTIATE_TEST_SUITE_P(Checkpoint, EachRun,
                         testing::Values("LatticeChannel", "LatticeDuct", "LatticePost",
                                         "KineticChannel", "KineticCavity", "KineticPost"),
                         [](const auto& each) { return each.param; });

TEST(Cancel, StopsThreadsThatAreAtWorkAtAnyPoint) {
  class Late : public Monitor {
  public:
    explicit Late(int patience) : patience_(patience) {}
    bool cancelled() override { return patience_-- <= 0; }

  private:
    int patience_;
  };
  Case cavity = test::tinyRuns(elbm::Run::Steady).at("KineticCavity");
  cavity.model = Model::ELBGK;
  cavity.knudsen = 0.001;
  cavity.geometry.resolution = 100;
  cavity.threads = 0;
  for (int patience = 0; patience < 6; ++patience) {
    Late late(patience);
    EXPECT_THAT([&] { solve(cavity, late); },
                testing::ThrowsMessage<SolveError>(HasSubstr(kCancelled)));
  }
}

TEST_F(Checkpoint, EveryTruncationIsRefused) {
  run(channel);
  const std::string whole = bytesOf(file);
  for (std::size_t size = 0; size < whole.size(); size += size < 100 ? 1 : 61) {
    write(whole.substr(0, size));
    ASSERT_THAT(refusal(channel), HasSubstr(size < 8 ? "not an ELBM checkpoint" : "truncated"));
  }
  write(whole + "more");
  EXPECT_THAT(refusal(channel), HasSubstr("corrupt"));
}

TEST_F(Checkpoint, EveryFlippedBitIsRefused) {
  run(channel);
  const std::string whole = bytesOf(file);
  const std::size_t header = 8 * sizeof(checkpoint::Header);
  for (std::size_t bit = 0; bit < 8 * whole.size(); bit += bit < header ? 1 : 331) {
    std::string flipped = whole;
    flipped[bit / 8] = static_cast<char>(flipped[bit / 8] ^ (1 << bit % 8));
    write(flipped);
    ASSERT_THAT(refusal(channel), HasSubstr(bit < header ? "cannot be resumed" : "corrupt")) << bit;
  }
  std::string swapped = whole;
  std::swap_ranges(swapped.end() - 800, swapped.end() - 400, swapped.end() - 400);
  write(swapped);
  EXPECT_THAT(refusal(channel), HasSubstr("corrupt"));
}

TEST_F(Checkpoint, SoundFileOfAnotherLayoutIsRefused) {
  run(channel);
  const std::string whole = bytesOf(file);
  write(test::resealed(whole.substr(0, whole.size() - 8)));
  EXPECT_THAT(refusal(channel), HasSubstr("lacks an array"));
  write(test::resealed(whole + "one more"));
  EXPECT_THAT(refusal(channel), HasSubstr("holds more"));
  write(whole.substr(0, 8) + '\x63' + whole.substr(9));
  EXPECT_THAT(refusal(channel), HasSubstr("format 99"));
}

TEST_F(Checkpoint, OtherPhysicsIsRefusedWithBothValues) {
  run(channel);
  const auto refused = [&](auto Case::*member, auto value, const char* saved, const char* asked) {
    Case other = channel;
    other.*member = value;
    EXPECT_THAT(refusal(other), AllOf(HasSubstr(saved), HasSubstr(asked)));
  };
  refused(&Case::knudsen, 0.06, "Knudsen = 0.05,", "Knudsen = 0.06.");
  refused(&Case::gas, GasKind::Neon, "Gas = Argon", "Gas = Neon");
  refused(&Case::temperature, 300, "Temperature = 293.15", "Temperature = 300");
  refused(&Case::pressureRatio, 1.02, "PressureRatio = 1.01", "PressureRatio = 1.02");
  refused(&Case::drive, Drive::Force, "Drive = Pressure", "Drive = Force");
  refused(&Case::ends, Ends::Reservoir, "Ends = Developed", "Ends = Reservoir");
  refused(&Case::accommodation, 0.5, "Accommodation = 1", "Accommodation = 0.5");
  refused(&Case::model, Model::Kinetic, "Model = ELBGK", "Model = Kinetic");
  refused(&Case::collision, Collision::Gradient, "Collision = BGK", "Collision = Gradient");
  refused(&Case::precision, Precision::Single, "fewer properties", "Precision = Single");
  refused(&Case::unitMap, UnitMap::Adiabatic, "UnitMap = Isothermal", "UnitMap = Adiabatic");
  refused(&Case::run, elbm::Run::Steady, "Run = Steps", "Run = Steady");
  refused(&Case::maximumSteps, 59, "holds step 60", "MaximumSteps = 59");

  Case idle = channel;
  idle.wallSpeed = idle.geometry.width = idle.inletPressure = 3;
  idle.velocities = 8;
  EXPECT_EQ(run(idle).outcome.steps, 60);
}

TEST_F(Checkpoint, OneOtherVoxelIsRefused) {
  Case request = test::tinyRuns(elbm::Run::Steps).at("LatticePost");
  run(request);
  Voxels voxels = request.geometry.pores->voxels;
  voxels.solid[0] = 1;
  EXPECT_THAT(refusal(test::onVoxels(request, voxels, Sides::Wall, 9)),
              HasSubstr("Input's solids = hash"));
}

TEST_F(Checkpoint, WhatIsNoCheckpointIsLeftAlone) {
  write("A thesis, which must not be lost.");
  EXPECT_THAT(refusal(channel), HasSubstr("not an ELBM checkpoint"));
  fs::remove(file);
  mkfifo(file.c_str(), 0600);
  EXPECT_THAT(refusal(channel), HasSubstr("not an ELBM checkpoint"));
  file = folder;
  EXPECT_THAT(refusal(channel), HasSubstr("not an ELBM checkpoint"));
  file = folder / "no such folder" / "run.elbm";
  EXPECT_THAT(refusal(channel), HasSubstr("cannot be written"));
  EXPECT_EQ(files(), 1);
}

TEST_F(Checkpoint, FileThatAppearsDuringTheRunIsLeftAlone) {
  Simulation simulation(channel);
  simulation.keepIn(file, 1e3);
  simulation.run(silent, {10});
  write("A thesis.");
  simulation.run(silent);
  EXPECT_THAT(simulation.solution().warnings, testing::Contains(HasSubstr("could not be saved")));
  EXPECT_EQ(bytesOf(file), "A thesis.");
  EXPECT_EQ(files(), 1);
}

TEST_F(Checkpoint, SaveWithoutRoomKeepsTheResultAndTheOldFile) {
  Case request = channel;
  request.maximumSteps = 10;
  run(request);
  const std::string before = bytesOf(file);
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  const rlimit small{1000, limit.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  const Solution solution = run(channel);
  setrlimit(RLIMIT_FSIZE, &limit);
  expectSame(solution.fields, solve(channel).fields);
  EXPECT_THAT(solution.warnings, testing::Contains(HasSubstr("could not be saved")));
  EXPECT_EQ(bytesOf(file), before);
  EXPECT_EQ(files(), 1);
}

TEST_F(Checkpoint, SaveOfAnotherRunIsNotDisturbed) {
  AtomicWriter theirs;
  theirs.claim(file);
  EXPECT_THAT(refusal(channel), HasSubstr("Another run is writing it"));
  EXPECT_EQ(files(), 1);
}

TEST_F(Checkpoint, AnimationJumpsToTheFileAndNeverSetsItBack) {
  Case request = channel;
  request.maximumSteps = 40;
  run(request);
  const std::string before = bytesOf(file);
  request.run = elbm::Run::Animation;
  Simulation animation(request);
  animation.keepIn(file, 0);
  animation.run(silent, {20});
  EXPECT_EQ(animation.solution().outcome.steps, 20);
  EXPECT_EQ(bytesOf(file), before);
  Unneeded unneeded;
  animation.run(unneeded, {40});
  EXPECT_EQ(animation.solution().outcome.steps, 40);
}

TEST_F(Checkpoint, RefusalReachesEveryRank) {
  run(channel);
  std::string bytes = bytesOf(file);
  bytes[bytes.size() - 100] ^= 1;
  write(bytes);
  EXPECT_THAT([&] { test::onRanks(3, [&](Ranks& ranks) { run(channel, ranks); }); },
              testing::ThrowsMessage<InputError>(AllOf(HasSubstr(file), HasSubstr("corrupt"))));
}

}  // namespace
}  // namespace elbm
