#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "checkpoint/Format.h"
#include "problem/Archive.h"
#include "system/Descriptor.h"

namespace elbm::checkpoint {

/// Writes a checkpoint under a hidden name beside its target, and then renames it. That name is
/// always the same, so the next run clears away what a kill has left. Each rank writes its own
/// parts. Nothing throws for want of a disk: the failure is kept, and all ranks learn of it.
class Writer : public Archive {
public:
  /// Collective.
  Writer(const std::string& target, std::string physics, Ranks& ranks);
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer() override;

  bool loading() const override { return false; }
  void array(Index size) override;
  void part(Index first, double* values, Index count) override;
  void common(double* values, Index count) override;

  /// Puts the file in place, unless something else than a checkpoint of the same physics has come
  /// to lie there. Collective.
  void commit(Index position);
  /// After the constructor and after commit, a sentence on what went wrong; or empty.
  const std::string& failure() const { return failure_; }

private:
  template <class Work>
  void attempt(const Work& work);
  void shareFailure();
  void put(Index word, const void* data, Index words);
  void flush();
  void replaceTarget();

  std::filesystem::path target_;
  std::filesystem::path staged_;
  std::string physics_;
  Ranks& ranks_;
  std::optional<Descriptor> file_;
  bool claimed_ = false;  // whether the staged file is this rank's to remove
  std::string failure_;
  Header header_;
  Index begin_ = 0;            // the word of the present array's first value
  Word share_ = 0;             // of the checksum
  std::vector<char> pending_;  // parts that adjoin, gathered into one write
  Index pendingBegin_ = 0;
};

}  // namespace elbm::checkpoint
