#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "dsmc/files/Manifest.h"
#include "request/Settings.h"
#include "system/AtomicWriter.h"

namespace elbm::dsmc {

/// A file of a case that is being written. Appending throws InputError if the system refuses.
struct CaseFile {
  File& staged;
  Fingerprint fingerprint;

  void append(std::string_view bytes);
};

/// The files of a case, in the folder of the export's FileName: all of them appear, or none does.
/// Every failure is an InputError, after which the folder is as it was.
class CaseFolder {
public:
  explicit CaseFolder(const Export& options);

  const std::filesystem::path& path() const { return folder_; }
  /// FileName without its folder.
  std::string mainName() const { return main_.filename().string(); }

  /// Whether an earlier save has left that file.
  bool holds(const std::string& name) const;
  /// Refuses at once about that many bytes, where the disk of the subfolder has no room for them.
  void requireRoom(double bytes, const std::string& subfolder = "");
  /// Begins the file at that relative path with the text. Refuses to replace a file that the
  /// writers did not leave as it is, unless Overwrite is set.
  CaseFile& add(const std::string& name, std::string_view text);
  /// Adds the script that runs the case. One of the user's own stays, with a warning.
  void addAllrun(std::string_view text, std::vector<std::string>& warnings);
  void commit();

private:
  void requireReplaceable(const std::string& name) const;

  Export options_;
  std::filesystem::path main_;
  std::filesystem::path folder_;
  Manifest manifest_;
  AtomicWriter writer_;
  std::map<std::string, CaseFile> files_;
};

}  // namespace elbm::dsmc
