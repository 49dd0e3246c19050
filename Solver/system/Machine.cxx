#include "system/Machine.h"

#include <sched.h>
#include <unistd.h>

namespace elbm {
namespace {

std::string machineName() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

/// As bytes. Only Linux tells, so elsewhere a machine's ranks count as sharing all its cores.
std::string allowedCores() {
#ifdef __linux__
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof(cores), &cores);
  return {reinterpret_cast<const char*>(&cores), sizeof(cores)};
#else
  return {};
#endif
}

double sumOverSameKey(const std::string& key, double value, Ranks& ranks) {
  const auto hash = static_cast<double>(std::hash<std::string>()(key) >> 12);  // exact in a double
  const Index count = ranks.count();
  std::vector<double> table(2 * count);
  table[ranks.rank()] = hash;
  table[count + ranks.rank()] = value;
  ranks.sum(table.data(), 2 * count);
  double sum = 0;
  for (Index other = 0; other < count; ++other) {
    sum += table[other] == hash ? table[count + other] : 0;
  }
  return sum;
}

}  // namespace

double sumOnMachine(double value, Ranks& ranks) {
  return sumOverSameKey(machineName(), value, ranks);
}

int ranksOnSameCores(Ranks& ranks) {
  return static_cast<int>(sumOverSameKey(machineName() + allowedCores(), 1, ranks));
}

}  // namespace elbm
