#pragma once

#include <fmt/compile.h>

#include <functional>
#include <vector>

#include "dsmc/Sampler.h"
#include "dsmc/StagedFile.h"
#include "problem/Monitor.h"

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

/// Single precision halves the text, and its rounding is far below the noise of any DSMC run.
inline std::array<float, 3> printedVelocity(const Particle& particle) {
  const Vector3& v = particle.velocity;
  return {static_cast<float>(v[0]), static_cast<float>(v[1]), static_cast<float>(v[2])};
}

/// Prints batches on every core and appends them to the files in order. Only a few are in memory
/// at a time.
void streamBatches(Index batches, const std::vector<StagedFile*>& files, Monitor& monitor,
                   const std::function<void(Index, Texts&)>& print);

/// The same for one file, with a text for each row.
void streamRows(Index rows, StagedFile& file, Monitor& monitor,
                const std::function<void(Index, fmt::memory_buffer&)>& print);

}  // namespace elbm::dsmc
