#pragma once

#include <list>
#include <map>
#include <optional>
#include <vector>

#include "system/File.h"

namespace elbm {

/// Saves files so that all of them appear whole, or none does. Each is staged: written under a
/// hidden name beside its target, and renamed by commit(). Until that has succeeded, the destructor
/// leaves the folders as it found them. A single file is replaced in one step, so that even a kill
/// leaves the old one or the new one.
///
/// What fails throws std::filesystem::filesystem_error, whose path1() is the target or its folder.
class AtomicWriter {
public:
  AtomicWriter() = default;
  AtomicWriter(const AtomicWriter&) = delete;
  AtomicWriter& operator=(const AtomicWriter&) = delete;
  ~AtomicWriter();

  /// Makes the folder, an absolute path, if need be. If no other writer is at work in it, the files
  /// that add() has staged there are those of a killed process, and are removed.
  void prepare(const std::filesystem::path& folder);
  /// Prepares the target's folder, and stages a file as .elbm-<16 random digits>. Other writers may
  /// save beside it. A link at the target is replaced, and commit() does not wait for the disk.
  File& add(const std::filesystem::path& target);

  /// Stages a file as .<target's name>.elbm-part, in place of any that a killed process has left. A
  /// second writer of the target is refused with EBUSY. A link at the target is followed, and
  /// commit() returns once the file and its name are on the disk.
  File& claim(const std::filesystem::path& target);
  /// Opens the file that another rank has claimed, to write a part of it. Sync it before that rank
  /// commits, and do not commit it here.
  File& join(const std::filesystem::path& target);

  void commit();

private:
  struct Entry {
    std::filesystem::path target;
    std::filesystem::path written;  // where the new file lies; empty unless it is ours to remove
    std::filesystem::path earlier;  // where the old one lies, once it has been moved aside
    std::optional<File> file;
    bool durable = false;
  };

  std::vector<std::filesystem::path> madeFolders_;
  std::map<std::filesystem::path, std::optional<File>> lockedFolders_;
  std::list<Entry> entries_;
};

}  // namespace elbm
