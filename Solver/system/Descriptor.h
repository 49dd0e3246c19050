#pragma once

#include <string>

#include "problem/Grid.h"

namespace elbm::checkpoint {

/// An open file. What fails throws std::system_error.
class Descriptor {
public:
  Descriptor(const std::string& path, int flags);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  /// In bytes; 0 of anything but a regular file.
  Index size() const;
  void read(Index offset, void* data, Index bytes) const;
  void write(Index offset, const void* data, Index bytes) const;
  /// Returns once all that was written is on the disk.
  void sync() const;
  /// Empties the file, and holds it against other claims until it is closed or the process ends.
  void claim() const;

private:
  std::string path_;
  int number_;
};

}  // namespace elbm::checkpoint
