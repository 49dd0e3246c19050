#pragma once

#include <filesystem>

#include "problem/Grid.h"

namespace elbm {

/// An open file or folder. Every system call that reading and saving make is here. What fails
/// throws std::filesystem::filesystem_error.
class File {
public:
  /// The last three are for writing, and follow no link.
  enum class Mode { Read, Create, CreateOrOpen, Open };

  /// Errors carry `name` as their path, where it is given.
  File(const std::filesystem::path& path, Mode mode, const std::filesystem::path& name = {});
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  /// In bytes; 0 of anything but a regular file.
  Index size() const;
  void read(Index offset, void* data, Index bytes) const;
  void write(Index offset, const void* data, Index bytes) const;
  /// Returns once all that was written is on the disk.
  void sync() const;
  /// Some file systems report a full disk only now.
  void close();

  /// Takes an advisory lock until the file is closed or the process ends, unless another holder is
  /// in the way. Some clusters' file systems have no locks, and there it always succeeds.
  bool tryLock(bool exclusive) const;
  /// Locks the file that was opened at the path, and empties it. Throws EBUSY if another has it.
  void claim(const std::filesystem::path& path) const;

private:
  void require(bool succeeded, int error = 0) const;
  template <class Byte, class Transfer>
  void transferAll(Index offset, Byte* data, Index bytes, const Transfer& transfer) const;

  std::filesystem::path name_;
  int descriptor_;
};

}  // namespace elbm
