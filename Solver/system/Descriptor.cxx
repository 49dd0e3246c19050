#include "system/Descriptor.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace elbm::checkpoint {
namespace {

void require(bool succeeded, int error) {
  if (!succeeded) {
    throw std::system_error(error, std::generic_category());
  }
}

void check(int result) { require(result >= 0, errno); }

template <class Byte, class Transfer>
void transferAll(int file, Index offset, Byte* data, Index bytes, const Transfer& transfer) {
  for (Index done = 0; done < bytes;) {
    const ssize_t moved = transfer(file, data + done, bytes - done, offset + done);
    require(moved > 0 || (moved < 0 && errno == EINTR), moved < 0 ? errno : EIO);
    done += moved > 0 ? moved : 0;
  }
}

}  // namespace

// Opening a named pipe would otherwise wait for its other end.
Descriptor::Descriptor(const std::string& path, int flags)
    : path_(path), number_(open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, 0666)) {
  check(number_);
}

Descriptor::~Descriptor() { close(number_); }

Index Descriptor::size() const {
  struct stat status {};
  check(fstat(number_, &status));
  return S_ISREG(status.st_mode) ? status.st_size : 0;
}

void Descriptor::read(Index offset, void* data, Index bytes) const {
  transferAll(number_, offset, static_cast<char*>(data), bytes, pread);
}

void Descriptor::write(Index offset, const void* data, Index bytes) const {
  // Writing past this limit would end the process with a signal.
  rlimit limit{};
  check(getrlimit(RLIMIT_FSIZE, &limit));
  require(static_cast<rlim_t>(offset + bytes) <= limit.rlim_cur, EFBIG);
  transferAll(number_, offset, static_cast<const char*>(data), bytes, pwrite);
}

void Descriptor::sync() const {
  if (fsync(number_) != 0) {
    require(errno == EINVAL, errno);  // of a file system that has no such thing
  }
}

void Descriptor::claim() const {
  // Some clusters' file systems have no locks, and are written without.
  const bool taken = flock(number_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  // The last holder may have renamed the file since it was opened here.
  struct stat opened {};
  struct stat named {};
  check(fstat(number_, &opened));
  require(!taken && stat(path_.c_str(), &named) == 0 && named.st_ino == opened.st_ino, EBUSY);
  check(ftruncate(number_, 0));
}

}  // namespace elbm::checkpoint
