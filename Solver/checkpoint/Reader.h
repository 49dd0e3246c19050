#pragma once

#include <string>
#include <vector>

#include "checkpoint/Format.h"
#include "problem/Archive.h"
#include "system/File.h"

namespace elbm::checkpoint {

/// Loads a checkpoint. It throws std::system_error, or an InputError whose text is a sentence on
/// what is wrong with "it", the file.
class Reader : public Archive {
public:
  /// Reads the header and the physics, and no more.
  explicit Reader(const std::string& path);

  /// Checks the whole file against its checksum. Collective.
  void verify(Ranks& ranks) const;
  /// Throws unless the file is of that physics, with the first property in which they differ.
  void requirePhysics(const std::string& physics) const;
  Word version() const { return header_.version; }
  Index position() const { return header_.position; }

  bool loading() const override { return true; }
  void array(Index size) override;
  void part(Index first, double* values, Index count) override;
  void common(double* values, Index count) override;
  /// Throws unless every array has been asked for.
  void requireEnd() const;

private:
  File file_;
  Header header_;
  std::string physics_;
  Index begin_ = 0;  // the words of the present array's values
  Index end_ = 0;
  std::vector<double> readAhead_;  // for parts that are short
  Index readAheadBegin_ = 0;
};

}  // namespace elbm::checkpoint
