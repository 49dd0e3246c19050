// Feeds a run whatever libFuzzer makes of sound checkpoints. It must refuse them, or go on.
//
// An input's first byte picks the case, and whether the rest gets a checksum that fits it, without
// which hardly any would reach an engine.
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <random>

#include "Simulation.h"
#include "support/Runs.h"

namespace {

using namespace elbm;

std::vector<Case> cases;
std::string file;

/// The first checkpoints hold one step less, so that a run from one goes on and ends at once.
constexpr Index kSteps = 3;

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
      if (request.geometry.dimension() == 3) {  // which loads alike, and is slow to set up
        continue;
      }
      request.maximumSteps = kSteps - 1;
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

extern "C" std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t room);

/// Nearly all of a checkpoint is populations. So every other change goes to a value of an array
/// picked evenly, among which are the short ones that hold an engine's counts.
extern "C" std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t room,
                                               unsigned seed) {
  using namespace checkpoint;
  std::minstd_rand random(seed);
  const Word words = size > 0 ? (size - 1) / kWordBytes : 0;
  const auto wordAt = [&](Word place) {
    Word word = words;
    if (place < words) {
      std::memcpy(&word, data + 1 + place * kWordBytes, kWordBytes);
    }
    return std::min(word, words);
  };
  std::vector<Word> values;
  for (Word place = kHeaderWords + wordAt(kHeaderWords - 1); place + wordAt(place) < words;
       place += 1 + wordAt(place)) {
    if (wordAt(place) > 0) {
      values.push_back(place + 1 + random() % wordAt(place));
    }
  }
  if (values.empty() || random() % 2 == 0) {
    return LLVMFuzzerMutate(data, size, room);
  }
  constexpr std::array<double, 14> kOdd = {0,   1,    2,     3,      -1,     0.5,      33,
                                           1e9, 1e19, 1e308, -1e308, 5e-324, INFINITY, NAN};
  std::memcpy(data + 1 + values[random() % values.size()] * kWordBytes,
              &kOdd[random() % kOdd.size()], kWordBytes);
  return size;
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
