#pragma once

#include <filesystem>
#include <string_view>

#include "dsmc/files/Manifest.h"

namespace elbm::dsmc {

/// Throws the InputError for a path that the system would not let us write.
[[noreturn]] void cannotWrite(const std::filesystem::path& path, std::error_code error);

/// A file that is written under a hidden name beside its target, and then swapped in. Unless
/// keep() is called, the destructor leaves the target as it found it.
class StagedFile {
public:
  explicit StagedFile(std::filesystem::path target);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  void append(std::string_view bytes);
  const Fingerprint& fingerprint() const { return fingerprint_; }

  /// Ends the writing. Some file systems report a full disk only now.
  void close();
  /// Puts the closed file in its target's place, and holds on to what was there.
  void swapIn();
  void keep() noexcept { kept_ = true; }

private:
  std::filesystem::path target_;
  std::filesystem::path staged_;
  std::filesystem::path earlier_;  // empty unless a file was moved aside
  int descriptor_ = -1;
  Fingerprint fingerprint_;
  bool swapped_ = false;
  bool kept_ = false;
};

}  // namespace elbm::dsmc
