#pragma once

#include <filesystem>

namespace elbm::dsmc {

/// A new hidden name in the target's folder.
std::filesystem::path hiddenBeside(const std::filesystem::path& target);

/// A claim on a folder, for as long as a save has hidden files in it. If no other save has one, the
/// hidden files that it finds were left by a save that was killed, and it removes them.
class StagingArea {
public:
  explicit StagingArea(const std::filesystem::path& folder);
  StagingArea(const StagingArea&) = delete;
  StagingArea& operator=(const StagingArea&) = delete;
  ~StagingArea();

private:
  int descriptor_;
};

}  // namespace elbm::dsmc
