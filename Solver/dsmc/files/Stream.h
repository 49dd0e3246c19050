#pragma once

#include <fmt/compile.h>

#include <functional>
#include <vector>

#include "dsmc/sampling/Sampler.h"
#include "problem/Monitor.h"
#include "system/StagedFile.h"

namespace elbm::dsmc {

/// A batch's text for each of the files.
using Texts = std::vector<fmt::memory_buffer>;

/// Adds a row of at most eight numbers. Going through the stack is faster than appending to the
/// text piece by piece.
template <class Format, class... Numbers>
void addRow(fmt::memory_buffer& text, const Format& format, Numbers... numbers) {
  static_assert(sizeof...(numbers) <= 8);
  std::array<char, 256> row;  // a number takes at most 24 letters
  text.append(row.data(), fmt::format_to(row.data(), format, numbers...));
}

inline constexpr double kBytesPerCoordinate = 23;  // of a particle's position, as it is printed

/// Single precision halves the text, and its rounding is far below the noise of any DSMC run.
inline std::array<float, 3> printedVelocity(const Particle& particle) {
  const Vector3& v = particle.velocity;
  return {static_cast<float>(v[0]), static_cast<float>(v[1]), static_cast<float>(v[2])};
}

using Print = std::function<void(Index, Texts&)>;
using PrintRow = std::function<void(Index, fmt::memory_buffer&)>;

/// Prints batches on every core of every rank, and appends them in order to the files, which are
/// null except on the first rank. Only a few batches are in memory at a time. All ranks call
/// prepare(begin, end) at once, each for its own next batches, and it returns what prints those.
void streamOnRanks(Index batches, const std::vector<StagedFile*>& files, Ranks& ranks,
                   Monitor& monitor, const std::function<Print(Index, Index)>& prepare);

/// The same for the sampler's batches, each with the number of the particles before it.
void streamParticles(const Sampler& sampler, const std::vector<StagedFile*>& files, Ranks& ranks,
                     Monitor& monitor,
                     const std::function<void(Index, const std::vector<Particle>&, Texts&)>& print);

/// The same on this rank alone and for one file, with a text for each batch or for each row.
void streamBatches(Index batches, StagedFile& file, Monitor& monitor, const PrintRow& print);
void streamRows(Index rows, StagedFile& file, Monitor& monitor, const PrintRow& print);

inline constexpr Index kRows = 4096;  // to a batch
inline Index batchesOfRows(Index rows) { return (rows + kRows - 1) / kRows; }

}  // namespace elbm::dsmc
