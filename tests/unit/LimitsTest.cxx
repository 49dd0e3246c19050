#include "support/Limits.h"

#include <gmock/gmock.h>

#include <fstream>

#include "Solve.h"

namespace elbm::test {
namespace {

/// In bytes, from the process's status: its address space, or the most that that has been.
double addressSpace(const std::string& key) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != key) {
  }
  double kilobytes = 0;
  status >> kilobytes;
  return 1024 * kilobytes;
}

bool capFits() { return addressSpace("VmSize:") < 1e9; }  // a sanitizer reserves terabytes

void expectRefused(const Case& request, const std::string& refusal) {
  const double before = addressSpace("VmPeak:");
  ASSERT_GT(before, 0);
  EXPECT_THAT([&] { solve(request); },
              testing::ThrowsMessage<InputError>(testing::ContainsRegex(refusal)));
  EXPECT_LT(addressSpace("VmPeak:") - before, 10e6) << refusal;
}

TEST(Limits, EachIsRefusedWithNothingLargeAllocated) {
  for (const PastLimit& limit : casesPastLimits()) {
    expectRefused(limit.request, limit.refusal);
  }
}

TEST(Limits, EachIsRefusedUnderAMemoryCapWhichIsALimitItself) {
  if (!capFits()) {
    GTEST_SKIP() << "The process is already larger than the cap.";
  }
  const MemoryCap cap;
  for (const PastLimit& limit : casesPastLimits()) {
    expectRefused(limit.request, limit.refusal);
  }
  for (const Model model : {Model::ELBGK, Model::Kinetic}) {
    Case request;
    request.model = model;
    request.ends = Ends::Reservoir;
    request.geometry.resolution = 1500;
    expectRefused(request, "Resolution = 1500 need .* memory, and [0-2][.0-9]* GB is available");
  }
}

}  // namespace
}  // namespace elbm::test
