// Long lists as text: printed in batches on every core and rank, and appended in their order.
#pragma once

#include <fmt/compile.h>

#include <charconv>
#include <functional>
#include <vector>

#include "dsmc/files/CaseFolder.h"
#include "dsmc/sampling/Sampler.h"
#include "problem/Monitor.h"

namespace elbm::dsmc {

using Text = fmt::memory_buffer;
/// A batch's text for each of the files.
using Texts = std::vector<Text>;

/// Adds a row of at most eight numbers. Going through the stack is faster than appending to the
/// text piece by piece.
template <class Format, class... Numbers>
void addRow(Text& text, const Format& format, Numbers... numbers) {
  static_assert(sizeof...(numbers) <= 8);
  std::array<char, 256> row;  // a number takes at most 24 letters
  text.append(row.data(), fmt::format_to(row.data(), format, numbers...));
}

/// Adds a space and each number as "%.*g" would, in a fraction of the time that fmt takes for it.
inline void addRounded(Text& text, int digits, std::initializer_list<double> numbers) {
  for (const double number : numbers) {
    std::array<char, 32> word;
    word[0] = ' ';
    text.append(word.data(), std::to_chars(&word[1], word.data() + word.size(), number,
                                           std::chars_format::general, digits)
                                 .ptr);
  }
}

inline constexpr double kBytesPerCoordinate = 23;  // of a particle's position, as it is printed

/// Single precision halves the text, and its rounding is far below the noise of any DSMC run.
inline std::array<float, 3> printedVelocity(const Particle& particle) {
  const Vector3& v = particle.velocity;
  return {static_cast<float>(v[0]), static_cast<float>(v[1]), static_cast<float>(v[2])};
}

using Print = std::function<void(Index, Texts&)>;

/// Prints batches on every core of every rank, and appends them in order to the files, which are
/// null except on the first rank. Only a few batches are in memory at a time. All ranks call
/// prepare(begin, end) at once, each for its own next batches, and it returns what prints those.
void appendBatches(Index batches, const std::vector<CaseFile*>& files, Ranks& ranks,
                   Monitor& monitor, const std::function<Print(Index, Index)>& prepare);

/// The same for the sampler's batches, each with the number of the particles before it.
void appendParticles(const Sampler& sampler, const std::vector<CaseFile*>& files, Ranks& ranks,
                     Monitor& monitor,
                     const std::function<void(Index, const std::vector<Particle>&, Texts&)>& print);

/// The short rows to a batch: enough to repay handing it to a thread.
inline constexpr Index kRows = 4096;

/// The same on this rank alone and for one file, with a text for each row.
void appendRows(Index rows, CaseFile& file, Monitor& monitor,
                const std::function<void(Index, Text&)>& print, Index rowsPerBatch = kRows);

}  // namespace elbm::dsmc
