#include "dsmc/files/CaseFolder.h"

#include <fmt/format.h>

#include <algorithm>

#include "problem/Errors.h"

namespace elbm::dsmc {
namespace {

namespace fs = std::filesystem;

fs::path checkedPath(const std::string& fileName) {
  const std::string name = fs::path(fileName).filename().string();
  const bool control =
      std::any_of(name.begin(), name.end(), [](unsigned char letter) { return letter < ' '; });
  if (name.empty() || control) {
    throw InputError(fmt::format(
        "FileName = {:?} is not usable. Give a file's name, with no line break or tab in it.",
        fileName));
  }
  return fs::absolute(fileName);
}

/// Does the work, and words what the system refuses as an InputError.
template <class Work>
decltype(auto) onDisk(const Work& work) {
  try {
    return work();
  } catch (const fs::filesystem_error& error) {
    throw InputError(fmt::format(
        "{} cannot be written: {}. No file was changed. Give a FileName in a writable folder with "
        "room for the case.",
        error.path1().string(), error.code().message()));
  }
}

}  // namespace

void CaseFile::append(std::string_view bytes) {
  const auto offset = static_cast<Index>(fingerprint.size);
  fingerprint.add(bytes);
  onDisk([&] { staged.write(offset, bytes.data(), static_cast<Index>(bytes.size())); });
}

CaseFolder::CaseFolder(const Export& options)
    : options_(options),
      main_(checkedPath(options.fileName)),
      folder_(main_.parent_path()),
      manifest_(folder_) {}

bool CaseFolder::holds(const std::string& name) const {
  std::error_code error;
  return manifest_.lists(name) && fs::exists(folder_ / name, error);
}

void CaseFolder::requireRoom(double bytes, const std::string& subfolder) {
  const fs::path folder = subfolder.empty() ? folder_ : folder_ / subfolder;
  onDisk([&] { writer_.prepare(folder); });  // which frees the room of a killed save
  std::error_code error;
  const fs::space_info space = fs::space(folder, error);
  // Some network file systems report no size at all.
  if (!error && space.capacity > 0 && bytes > static_cast<double>(space.available)) {
    throw InputError(fmt::format(
        "ParticlesPerCell = {} and CellSize = {} need about {:.3g} GB in {}, which has {:.3g} GB "
        "free. Lower ParticlesPerCell, raise CellSize, or make room.",
        options_.sampling.particlesPerCell, options_.cellSize, bytes / 1e9, folder_.string(),
        static_cast<double>(space.available) / 1e9));
  }
}

void CaseFolder::requireReplaceable(const std::string& name) const {
  const fs::path path = folder_ / name;
  std::error_code error;
  if (!fs::exists(path, error)) {
    return;
  }
  if (!fs::is_regular_file(path, error)) {
    throw InputError(
        fmt::format("{} is in the way and is not a plain file. Move it, or give another FileName.",
                    path.string()));
  }
  const bool ours = name == Manifest::kFileName;
  if (!(options_.overwrite || ours || fs::is_empty(path, error) || manifest_.vouchesFor(name))) {
    throw InputError(fmt::format(
        "{} {}, and Overwrite = 0. No file was changed. Give a FileName in another folder, or set "
        "Overwrite = 1 to replace it.",
        path.string(),
        manifest_.lists(name) ? "was edited after it was saved" : "was not saved by this plugin"));
  }
}

CaseFile& CaseFolder::add(const std::string& name, std::string_view text) {
  if (files_.count(name) > 0) {
    throw InputError(fmt::format("FileName = {} gives two files the name {}. Give another.",
                                 options_.fileName, name));
  }
  requireReplaceable(name);
  File& staged = onDisk([&]() -> File& { return writer_.add(folder_ / name); });
  CaseFile& file = files_.emplace(name, CaseFile{staged, {}}).first->second;
  file.append(text);
  return file;
}

void CaseFolder::addAllrun(std::string_view text, std::vector<std::string>& warnings) {
  const std::string name = "Allrun";
  if (std::error_code error;
      options_.overwrite || !fs::exists(folder_ / name, error) || manifest_.vouchesFor(name)) {
    add(name, text);
  } else {
    warnings.push_back(fmt::format(
        "{} is your own, and was kept. Check that it suits this case, or set Overwrite = 1.",
        (folder_ / name).string()));
  }
}

void CaseFolder::commit() {
  for (const auto& [name, file] : files_) {
    manifest_.record(name, file.fingerprint);
  }
  add(Manifest::kFileName, manifest_.text());
  files_.clear();
  onDisk([&] { writer_.commit(); });
}

}  // namespace elbm::dsmc
