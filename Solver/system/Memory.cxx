#include "system/Memory.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <string>

#include "problem/Errors.h"
#include "system/Machine.h"
#include "system/Pieces.h"

namespace elbm {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// The number that follows the key on a line of the file; with no key, the file's first word.
std::optional<double> numberIn(const std::filesystem::path& file, const std::string& key = "") {
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);) {
    if (line.compare(0, key.size(), key) == 0) {
      std::istringstream rest(line.substr(key.size()));
      unsigned long long number = 0;
      return rest >> number ? std::optional(static_cast<double>(number)) : std::nullopt;
    }
  }
  return std::nullopt;
}

double underResourceLimit(int resource, const std::string& usageKey) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
    return kUnlimited;
  }
  return static_cast<double>(limit.rlim_cur) -
         1024 * numberIn("/proc/self/status", usageKey).value_or(0);
}

/// The room in a control group and its ancestors. Page cache can be reclaimed, so only anonymous
/// memory counts as used.
double underGroup(const std::filesystem::path& root, std::filesystem::path group,
                  const char* limitFile, const char* usageKey) {
  double room = kUnlimited;
  for (group = group.relative_path();; group = group.parent_path()) {
    const double used = numberIn(root / group / "memory.stat", usageKey).value_or(0);
    room = std::min(room, numberIn(root / group / limitFile).value_or(kUnlimited) - used);
    if (group.empty()) {
      return room;
    }
  }
}

double underControlGroups() {
  double room = kUnlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.rfind(':') + 1);
    if (line.rfind("0::", 0) == 0) {
      room = std::min(room, underGroup("/sys/fs/cgroup", group, "memory.max", "anon "));
    } else if (line.find(":memory:") != std::string::npos) {
      room = std::min(
          room, underGroup("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes", "total_rss "));
    }
  }
  return room;
}

/// Without Linux's /proc, only the memory that is installed is known, and not what is in use.
double onMachine() {
  if (const std::optional<double> kibibytes = numberIn("/proc/meminfo", "MemAvailable:")) {
    return 1024 * *kibibytes;
  }
  const auto pages = static_cast<double>(sysconf(_SC_PHYS_PAGES));
  return pages > 0 ? pages * static_cast<double>(sysconf(_SC_PAGESIZE)) : kUnlimited;
}

/// The room that the processes of one launch on this machine have between them.
double sharedRoom() { return std::max(0.0, std::min(onMachine(), underControlGroups())); }

}  // namespace

double availableMemory() {
  return std::max(0.0, std::min({sharedRoom(), underResourceLimit(RLIMIT_AS, "VmSize:"),
                                 underResourceLimit(RLIMIT_DATA, "VmData:")}));
}

void requireMemory(double bytes, std::string_view cause, std::string_view remedy, Ranks& ranks) {
  // Both are read before the ranks meet, since one may then begin to allocate.
  const double shared = sharedRoom();
  const double own = availableMemory();
  const double together = sumOnMachine(bytes, ranks);
  const auto words = [&](double needed, const char* where, double available) {
    return fmt::format("{} need {:.3g} GB of memory{}, and {:.3g} GB is available. {}", cause,
                       needed / 1e9, where, available / 1e9, remedy);
  };
  std::string refusal;
  if (together > bytes && together > shared) {
    refusal = words(together, " for the ranks on one machine", shared);
  } else if (bytes > own) {
    refusal = words(bytes, ranks.count() > 1 ? " on one rank" : "", own);
  }
  if (ranks.greatest(refusal.empty() ? 0 : 1) > 0) {
    throw InputError(firstGiven(refusal, ranks));
  }
}

}  // namespace elbm
