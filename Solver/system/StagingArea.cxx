#include "system/StagingArea.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <random>

namespace elbm::dsmc {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPrefix = ".elbm-";

bool isHidden(const std::string& name) {
  return name.size() == kPrefix.size() + 16 && name.rfind(kPrefix, 0) == 0 &&
         name.find_first_not_of("0123456789abcdef", kPrefix.size()) == std::string::npos;
}

void removeHidden(const fs::path& folder) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    if (isHidden(entry->path().filename().string())) {
      unlink(entry->path().c_str());
    }
  }
}

}  // namespace

fs::path hiddenBeside(const fs::path& target) {
  std::random_device random;
  return target.parent_path() / fmt::format("{}{:08x}{:08x}", kPrefix, random(), random());
}

StagingArea::StagingArea(const fs::path& folder)
    : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  // A file system that has no locks reports another error.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) {
    removeHidden(folder);
  }
  flock(descriptor_, LOCK_SH | LOCK_NB);
}

StagingArea::~StagingArea() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
}

}  // namespace elbm::dsmc
