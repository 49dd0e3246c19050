#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "problem/Settings.h"
#include "system/StagedFile.h"
#include "system/StagingArea.h"

namespace elbm::dsmc {

/// The files of a case, in the folder of the export's FileName: all of them appear, or none does.
/// Every failure is an InputError, after which the folder is as it was.
class CaseFolder {
public:
  explicit CaseFolder(const Export& options);
  CaseFolder(const CaseFolder&) = delete;
  CaseFolder& operator=(const CaseFolder&) = delete;
  ~CaseFolder();

  const std::filesystem::path& path() const { return folder_; }
  /// FileName without its folder.
  std::string mainName() const { return main_.filename().string(); }

  /// Whether an earlier save has left that file.
  bool holds(const std::string& name) const;
  /// Refuses at once about that many bytes, where the disk of the subfolder has no room for them.
  void requireRoom(double bytes, const std::string& subfolder = "");
  /// Begins the file at that relative path with the text. Refuses to replace a file that the
  /// writers did not leave as it is, unless Overwrite is set.
  StagedFile& add(const std::string& name, std::string_view text);
  void commit();

private:
  /// Makes the folder if need be, and clears what a killed save has left in it.
  void claim(const std::filesystem::path& folder);
  void makeFolder(const std::filesystem::path& folder);
  void requireReplaceable(const std::string& name) const;

  Export options_;
  std::filesystem::path main_;
  std::filesystem::path folder_;
  Manifest manifest_;
  std::vector<std::filesystem::path> madeFolders_;
  std::map<std::filesystem::path, StagingArea> areas_;
  std::map<std::string, StagedFile> files_;
};

}  // namespace elbm::dsmc
