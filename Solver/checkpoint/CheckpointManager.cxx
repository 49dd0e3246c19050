#include "checkpoint/CheckpointManager.h"

#include <fmt/format.h>

#include <filesystem>
#include <system_error>
#include <utility>

#include "checkpoint/Physics.h"
#include "checkpoint/Reader.h"
#include "checkpoint/Writer.h"
#include "problem/Errors.h"
#include "request/Properties.h"

namespace elbm::checkpoint {

bool isOf(const std::string& file, const Problem& problem, Ranks& ranks) {
  bool fits = true;
  try {
    Reader(file).requirePhysics(physicsOf(problem));
  } catch (const std::system_error&) {  // loading it will say what is wrong
    fits = false;
  } catch (const InputError&) {
    fits = false;
  }
  return ranks.greatest(fits ? 0 : 1) == 0;
}

CheckpointManager::CheckpointManager(std::string file, const Problem& problem, Ranks& ranks)
    : file_(std::move(file)), physics_(physicsOf(problem)), ranks_(ranks) {}

void CheckpointManager::setInterval(double seconds) {
  Settings settings;
  settings.longRun.checkpointFile = file_;
  settings.longRun.checkpointInterval = seconds;
  checkProperties(settings);
  interval_ = seconds;
}

void CheckpointManager::load(const std::function<bool(Index)>& wanted,
                             const std::function<void(Archive&, Index)>& restore) {
  if (inspected_ && !wanted(position_)) {
    return;
  }
  inspected_ = false;
  position_ = 0;
  const auto refuse = [&](const std::string& reason) {
    throw InputError(fmt::format(
        "CheckpointFile = {} cannot be resumed. {} The file is left as it is. To start from rest, "
        "name another file or remove this one.",
        file_, reason));
  };
  std::error_code unknown;
  if (ranks_.greatest(std::filesystem::exists(file_, unknown) ? 1 : 0) > 0) {
    try {
      Reader reader(file_);
      reader.verify(ranks_);
      reader.requirePhysics(physics_);
      position_ = reader.position();
      firstFormat_ = reader.version() == kFirstVersion;
      if (wanted(position_)) {
        restore(reader, position_);
        reader.requireEnd();
      }
    } catch (const std::system_error& error) {
      refuse(error.code().message() + ".");
    } catch (const InputError& error) {
      // Another rank's refusal arrives fully worded.
      if (std::string_view(error.what()).rfind("CheckpointFile", 0) == 0) {
        throw;
      }
      refuse(error.what());
    }
  }
  inspected_ = true;
}

void CheckpointManager::requireWritable() {
  if (writable_) {
    return;
  }
  const Writer trial(file_, physics_, ranks_);
  if (!trial.failure().empty()) {
    throw InputError(fmt::format(
        "CheckpointFile = {} cannot be written. {} Name a file of its own in a writable folder{}.",
        file_, trial.failure(), ranks_.count() > 1 ? " that all ranks share" : ""));
  }
  writable_ = true;
}

void CheckpointManager::save(Index position, bool firstFormat,
                             const std::function<void(Archive&)>& store) {
  if (position <= position_) {
    return;
  }
  Writer writer(file_, physics_, ranks_);
  if (writer.failure().empty()) {
    store(writer);
    writer.commit(position, firstFormat ? kFirstVersion : kVersion);
  }
  failure_ = writer.failure();
  position_ = failed() ? position_ : position;
  sinceSave_ = {};
}

std::string CheckpointManager::report() const {
  return failed() ? fmt::format(
                        "CheckpointFile = {} could not be saved, and is left as it was. {} Make "
                        "room, or name another file.",
                        file_, failure_)
                  : fmt::format("It resumes from CheckpointFile = {}.", file_);
}

}  // namespace elbm::checkpoint
