#include "system/StagedFile.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "problem/Errors.h"
#include "system/StagingArea.h"

namespace elbm::dsmc {
namespace {

namespace fs = std::filesystem;

std::error_code lastError() { return {errno, std::generic_category()}; }

/// Writing past this limit would end the process with a signal.
rlim_t largestFile() {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

}  // namespace

void cannotWrite(const fs::path& path, std::error_code error) {
  throw InputError(fmt::format(
      "{} cannot be written: {}. No file was changed. Give a FileName in a writable folder with "
      "room for the case.",
      path.string(), error.message()));
}

StagedFile::StagedFile(fs::path target)
    : target_(std::move(target)),
      staged_(hiddenBeside(target_)),
      descriptor_(open(staged_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) {
    cannotWrite(target_, lastError());
  }
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  if (descriptor_ >= 0) {
    ::close(descriptor_);
  }
  if (kept_) {
    fs::remove(earlier_, ignored);
    return;
  }
  fs::remove(swapped_ ? target_ : staged_, ignored);
  if (!earlier_.empty()) {
    fs::rename(earlier_, target_, ignored);
  }
}

void StagedFile::append(std::string_view bytes) {
  fingerprint_.add(bytes);
  if (fingerprint_.size > largestFile()) {
    cannotWrite(target_, std::make_error_code(std::errc::file_too_large));
  }
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno != EINTR) {
      cannotWrite(target_, lastError());
    }
  }
}

void StagedFile::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) {
    cannotWrite(target_, lastError());
  }
}

void StagedFile::swapIn() {
  std::error_code error;
  const fs::path aside = hiddenBeside(target_);
  fs::rename(target_, aside, error);
  if (!error) {
    earlier_ = aside;
  } else if (error != std::errc::no_such_file_or_directory) {
    cannotWrite(target_, error);
  }
  fs::rename(staged_, target_, error);
  if (error) {
    cannotWrite(target_, error);
  }
  swapped_ = true;
}

}  // namespace elbm::dsmc
