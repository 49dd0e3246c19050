#include "Sweep.h"

#include <gmock/gmock.h>

#include <atomic>
#include <thread>

#include "support/Cases.h"
#include "system/SideBySide.h"

namespace elbm::test {
namespace {

TEST(Sweep, SamplesSolvedAtOnceAreThoseSolvedInTurn) {
  Case request = slowChannel(Drive::Pressure, 1, 9, 3);
  request.ends = Ends::Reservoir;
  Monitor silent;
  const Sweep inTurn = sweepKnudsen(request, {{0.001, 10}, 7}, silent);
  request.threads = 0;
  const Sweep atOnce = sweepKnudsen(request, {{0.001, 10}, 7}, silent);
  ASSERT_EQ(atOnce.points.size(), 7);
  for (std::size_t k = 0; k < 7; ++k) {
    EXPECT_EQ(atOnce.points[k].knudsen, inTurn.points[k].knudsen);
    EXPECT_EQ(atOnce.points[k].flowRate, inTurn.points[k].flowRate);
  }
  EXPECT_EQ(atOnce.warnings, inTurn.warnings);
}

void waitToBeCancelled(Monitor& monitor) {
  for (;; std::this_thread::yield()) {
    monitor.checkIn(0);
  }
}

TEST(SideBySide, ReportsTheEarliestFailureAndCancelsLaterJobs) {
  Monitor silent;
  std::atomic<bool> thirdFailed = false;
  const auto job = [&](int k, Monitor& part) {
    if (k == 2) {
      thirdFailed = true;
      throw InputError("third");
    }
    while (!thirdFailed) {
      std::this_thread::yield();
    }
    if (k == 0) {
      throw InputError("first");
    }
    waitToBeCancelled(part);
  };
  EXPECT_THAT([&] { sideBySide(9, 3, silent, job); },
              testing::ThrowsMessage<InputError>(testing::StrEq("first")));
}

TEST(SideBySide, TheCallerCancelsEveryJob) {
  struct : Monitor {
    bool cancelled() override { return true; }
  } cancelling;
  EXPECT_THROW(sideBySide(4, 2, cancelling, [](int, Monitor& part) { waitToBeCancelled(part); }),
               SolveError);
}

}  // namespace
}  // namespace elbm::test
