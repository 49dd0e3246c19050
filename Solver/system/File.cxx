#include "system/File.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

namespace elbm {

File::File(const std::filesystem::path& path, Mode mode, const std::filesystem::path& name)
    : name_(name.empty() ? path : name) {
  constexpr int kWrite = O_WRONLY | O_NOFOLLOW;
  constexpr std::array kFlags = {O_RDONLY, kWrite | O_CREAT | O_EXCL, kWrite | O_CREAT, kWrite};
  // Without O_NONBLOCK, opening a named pipe would wait for its other end.
  descriptor_ = open(path.c_str(), kFlags[static_cast<int>(mode)] | O_CLOEXEC | O_NONBLOCK, 0666);
  require(descriptor_ >= 0);
}

File::~File() { ::close(descriptor_); }  // which does nothing to the -1 that close() leaves

/// The error is errno, unless another is given.
void File::require(bool succeeded, int error) const {
  if (!succeeded) {
    const std::error_code code(error != 0 ? error : errno, std::generic_category());
    throw std::filesystem::filesystem_error("ELBM", name_, code);
  }
}

template <class Byte, class Transfer>
void File::transferAll(Index offset, Byte* data, Index bytes, const Transfer& transfer) const {
  for (Index done = 0; done < bytes;) {
    const ssize_t moved = transfer(descriptor_, data + done, bytes - done, offset + done);
    require(moved > 0 || (moved < 0 && errno == EINTR), moved < 0 ? errno : EIO);
    done += moved > 0 ? moved : 0;
  }
}

Index File::size() const {
  struct stat status {};
  require(fstat(descriptor_, &status) == 0);
  return S_ISREG(status.st_mode) ? status.st_size : 0;
}

void File::read(Index offset, void* data, Index bytes) const {
  transferAll(offset, static_cast<char*>(data), bytes, pread);
}

void File::write(Index offset, const void* data, Index bytes) const {
  // Writing past this limit would end the process with a signal.
  rlimit limit{};
  require(getrlimit(RLIMIT_FSIZE, &limit) == 0);
  require(static_cast<rlim_t>(offset + bytes) <= limit.rlim_cur, EFBIG);
  transferAll(offset, static_cast<const char*>(data), bytes, pwrite);
}

// EINVAL comes from a file system that has no such thing.
void File::sync() const { require(fsync(descriptor_) == 0 || errno == EINVAL); }

void File::close() { require(::close(std::exchange(descriptor_, -1)) == 0); }

bool File::tryLock(bool exclusive) const {
  return flock(descriptor_, (exclusive ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void File::claim(const std::filesystem::path& path) const {
  require(tryLock(/*exclusive=*/true), EBUSY);
  // The last holder may have renamed the file since it was opened here.
  struct stat opened {};
  struct stat named {};
  require(fstat(descriptor_, &opened) == 0);
  require(stat(path.c_str(), &named) == 0 && named.st_ino == opened.st_ino, EBUSY);
  require(ftruncate(descriptor_, 0) == 0);
}

}  // namespace elbm
