#include "system/AtomicWriter.h"

#include <fmt/format.h>

#include <random>

#include "problem/Assert.h"

namespace elbm {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStagedPrefix = ".elbm-";

fs::path randomNameBeside(const fs::path& target) {
  std::random_device random;
  return target.parent_path() / fmt::format("{}{:08x}{:08x}", kStagedPrefix, random(), random());
}

bool isRandomName(const std::string& name) {
  return name.size() == kStagedPrefix.size() + 16 && name.rfind(kStagedPrefix, 0) == 0 &&
         name.find_first_not_of("0123456789abcdef", kStagedPrefix.size()) == std::string::npos;
}

fs::path fixedNameBeside(const fs::path& target) {
  return target.parent_path() / ("." + target.filename().string() + ".elbm-part");
}

}  // namespace

AtomicWriter::~AtomicWriter() {
  std::error_code ignored;
  for (; !entries_.empty(); entries_.pop_back()) {
    const Entry& entry = entries_.back();
    fs::remove(entry.written, ignored);  // while a claim still holds
    fs::rename(entry.earlier, entry.target, ignored);
  }
  for (; !madeFolders_.empty(); madeFolders_.pop_back()) {
    fs::remove(madeFolders_.back(), ignored);
  }
}

void AtomicWriter::prepare(const fs::path& folder) {
  ELBM_ASSERT(folder.is_absolute());
  std::error_code error;
  fs::path part;
  for (auto name = folder.begin(); name != folder.end() && !is_directory(folder, error); ++name) {
    if (fs::create_directory(part /= *name)) {
      madeFolders_.push_back(part);
    }
  }
  // A folder that may be written and not read can be neither locked nor cleared.
  fs::directory_iterator entry(folder, error);
  if (std::optional<File>& lock = lockedFolders_[folder]; !lock && !error) {
    // Every writer shares the folder's lock, so one that gets it for itself is alone.
    const bool alone = lock.emplace(folder, File::Mode::Read).tryLock(/*exclusive=*/true);
    for (; alone && entry != fs::directory_iterator(); entry.increment(error)) {
      if (isRandomName(entry->path().filename().string())) {
        fs::remove(entry->path(), error);
      }
    }
    lock->tryLock(/*exclusive=*/false);
  }
}

File& AtomicWriter::add(const fs::path& target) {
  prepare(target.parent_path());
  Entry& entry = entries_.emplace_back();
  entry.target = target;
  entry.written = randomNameBeside(target);
  return entry.file.emplace(entry.written, File::Mode::Create, target);
}

File& AtomicWriter::claim(const fs::path& target) {
  Entry& entry = entries_.emplace_back();
  entry.target = fs::weakly_canonical(fs::absolute(target));
  entry.durable = true;
  const fs::path staged = fixedNameBeside(entry.target);
  entry.file.emplace(staged, File::Mode::CreateOrOpen, target).claim(staged);
  entry.written = staged;
  return *entry.file;
}

File& AtomicWriter::join(const fs::path& target) {
  const fs::path staged = fixedNameBeside(fs::weakly_canonical(fs::absolute(target)));
  return entries_.emplace_back().file.emplace(staged, File::Mode::Open, target);
}

void AtomicWriter::commit() {
  for (Entry& entry : entries_) {
    ELBM_ASSERT(entry.file && !entry.written.empty());
    // A claimed file stays open, and so locked, until it has its name.
    entry.durable ? entry.file->sync() : entry.file->close();
  }
  for (Entry& entry : entries_) {
    std::error_code error;
    // An old file is kept for as long as a later rename may fail. None follows the last.
    if (&entry != &entries_.back() && exists(fs::symlink_status(entry.target))) {
      entry.earlier = randomNameBeside(entry.target);
      fs::rename(entry.target, entry.earlier);
    }
    fs::rename(entry.written, entry.target, error);
    if (error) {
      throw fs::filesystem_error("ELBM", entry.target, error);
    }
    entry.written = entry.target;
  }
  madeFolders_.clear();
  std::list<Entry> saved;  // out of the destructor's reach
  saved.swap(entries_);
  for (const Entry& entry : saved) {
    std::error_code ignored;
    fs::remove(entry.earlier, ignored);
    if (entry.durable) {
      File(entry.target.parent_path(), File::Mode::Read).sync();
    }
  }
}

}  // namespace elbm
