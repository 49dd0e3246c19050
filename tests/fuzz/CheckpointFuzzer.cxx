// Feeds a run whatever libFuzzer makes of sound checkpoints. It must refuse them, or go on.
//
// An input's first byte picks the case, and whether the rest gets a checksum that fits it, without
// which hardly any would reach an engine.
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "Simulation.h"
#include "support/Runs.h"

namespace {

using namespace elbm;

std::vector<Case> cases;
std::string file;

/// Few enough steps that a run ends at once, and that a checkpoint of half as many is unfinished.
constexpr Index kSteps = 8;

void resume(const Case& request) {
  Simulation simulation(request);
  simulation.keepIn(file, 1e9);
  Monitor silent;
  simulation.run(silent);
  if (!simulation.solution().fields.physical()) {
    std::abort();
  }
}

}  // namespace

/// Writes the first inputs into the corpus, which is the last argument.
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  const std::filesystem::path corpus = (*arguments)[*count - 1];
  file = std::filesystem::temp_directory_path() / ("elbm-fuzz-" + std::to_string(getpid()));
  std::atexit([] { std::filesystem::remove(file); });
  for (const Run run : {Run::Steps, Run::Steady}) {
    for (auto [name, request] : test::tinyRuns(run)) {
      request.maximumSteps = kSteps / 2;
      std::filesystem::remove(file);
      resume(request);
      if (std::filesystem::is_directory(corpus)) {
        std::ofstream(corpus / (name + std::string(nameOf(run))), std::ios::binary)
            << static_cast<char>(cases.size()) << test::bytesOf(file);
      }
      request.maximumSteps = kSteps;
      cases.push_back(request);
    }
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  if (size == 0) {
    return 0;
  }
  const auto choice = static_cast<unsigned char>(data[0]);
  const std::string bytes(data + 1, size - 1);
  std::ofstream(file, std::ios::binary) << (choice < 128 ? test::resealed(bytes) : bytes);
  try {
    resume(cases[choice % 128 % cases.size()]);
  } catch (const InputError&) {
  } catch (const SolveError&) {
  }
  return 0;
}
