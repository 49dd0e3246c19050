#pragma once

#include <string>
#include <vector>

#include "checkpoint/Format.h"
#include "problem/Archive.h"
#include "system/AtomicWriter.h"

namespace elbm::checkpoint {

/// Writes a checkpoint, whole or not at all. The first rank claims the file and the others join it,
/// and each writes its own parts. Nothing throws for want of a disk: the failure is kept, and all
/// ranks learn of it.
class Writer : public Archive {
public:
  /// Collective.
  Writer(std::string target, std::string physics, Ranks& ranks);

  bool loading() const override { return false; }
  void array(Index size) override;
  void part(Index first, double* values, Index count) override;
  void common(double* values, Index count) override;

  /// Puts the file in place, unless something else than a checkpoint of the same physics has come
  /// to lie there. Collective.
  void commit(Index position, Word version = kVersion);
  /// After the constructor and after commit, a sentence on what went wrong; or empty.
  const std::string& failure() const { return failure_; }

private:
  template <class Work>
  void attempt(const Work& work);
  /// Attempts the work on some ranks, and tells all of any failure so far. Collective.
  template <class Work>
  void attemptOn(bool here, const Work& work);
  void put(Index word, const void* data, Index words);
  void flush();

  std::string target_;
  std::string physics_;
  Ranks& ranks_;
  AtomicWriter staging_;
  File* file_ = nullptr;  // null only after a failure
  std::string failure_;
  Header header_;
  Index begin_ = 0;            // the word of the present array's first value
  Word checksum_ = 0;          // this rank's share
  std::vector<char> pending_;  // parts that adjoin, gathered into one write
  Index pendingBegin_ = 0;
};

}  // namespace elbm::checkpoint
