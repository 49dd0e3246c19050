#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace elbm::dsmc {

/// The size and the CRC-32 of a file's bytes.
struct Fingerprint {
  std::uintmax_t size = 0;
  unsigned long checksum = 0;

  void add(std::string_view bytes);
};

/// The record of what the writers have put into a folder, by which they tell a file that is still
/// theirs from one that a user has edited or made.
class Manifest {
public:
  static constexpr const char* kFileName = ".elbm-files";

  /// Reads the folder's record. One that is missing, damaged or of a later version lists nothing.
  explicit Manifest(std::filesystem::path folder);

  bool lists(const std::string& name) const { return files_.count(name) > 0; }
  /// Whether the file is listed and still has the bytes that were written.
  bool vouchesFor(const std::string& name) const;
  void record(const std::string& name, const Fingerprint& print) { files_[name] = print; }
  std::string text() const;

private:
  std::filesystem::path folder_;
  std::map<std::string, Fingerprint> files_;
};

}  // namespace elbm::dsmc
