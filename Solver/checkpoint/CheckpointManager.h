#pragma once

#include <functional>
#include <string>

#include "problem/Archive.h"
#include "problem/Ranks.h"
#include "request/Problem.h"
#include "system/Stopwatch.h"

namespace elbm::checkpoint {

/// Whether the file is there and says that it is a checkpoint of that run. Collective.
bool isOf(const std::string& file, const Problem& problem, Ranks& ranks);

/// Looks after the checkpoint of one run, and words its errors. A position says how far a run has
/// come, and is 0 at rest. The calls that touch the file are collective.
class CheckpointManager {
public:
  CheckpointManager(std::string file, const Problem& problem, Ranks& ranks);

  const std::string& file() const { return file_; }
  /// The seconds from one save to the next. Throws InputError.
  void setInterval(double seconds);
  double unsavedSeconds() const { return sinceSave_.seconds(); }
  bool due() const { return unsavedSeconds() >= interval_; }
  /// That of the file; 0 if there is none.
  Index position() const { return position_; }
  /// Whether the file that was last loaded is of version 1.
  bool firstFormat() const { return firstFormat_; }

  /// Restores the run from the file if there is one, at a position that is wanted. Throws
  /// InputError unless the file is a sound checkpoint of this run, wanted or not.
  void load(const std::function<bool(Index)>& wanted,
            const std::function<void(Archive&, Index)>& restore);

  /// Throws InputError if the file cannot be written, so that no run finds that out late.
  void requireWritable();
  /// Saves a run that is ahead of the file. A failure does not end the run.
  void save(Index position, bool firstFormat, const std::function<void(Archive&)>& store);
  /// Whether the last save failed, and a sentence on it.
  bool failed() const { return !failure_.empty(); }
  std::string report() const;

private:
  std::string file_;
  std::string physics_;
  Ranks& ranks_;
  double interval_ = 0;
  Stopwatch sinceSave_;
  Index position_ = 0;
  bool firstFormat_ = false;
  bool inspected_ = false;
  bool writable_ = false;
  std::string failure_;
};

}  // namespace elbm::checkpoint
