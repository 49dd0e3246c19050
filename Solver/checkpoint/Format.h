// The layout of a checkpoint, which docs/long-runs.md describes. The file is a sequence of 8-byte
// words: the header, the text of the physics padded with zeros, then each array's size and values.
//
//   checksum = sum over k of m(w_k) (m(k) | 1), modulo 2^64
//
// w_k is word k of the file, from kFirstSummedWord on, and m the last step of the SplitMix64
// generator. Both m and a product with an odd number are one to one, and m(0) = 0.
#pragma once

#include <cstddef>
#include <cstdint>

#include "problem/Ranks.h"

namespace elbm::checkpoint {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "Words are stored as they lie in memory.");

using Word = std::uint64_t;
inline constexpr Index kWordBytes = sizeof(Word);

/// Raised by any change to this layout or to what an engine stores.
inline constexpr Word kVersion = 2;
/// It has the same layout, but its kinetic runs have product velocity sets and an earlier mesh.
inline constexpr Word kFirstVersion = 1;
inline constexpr Word kMagic = 0x54504b434d424c45;  // "ELBMCKPT"

struct Header {
  Word magic = kMagic;
  Word version = kVersion;
  Word checksum = 0;   // of all the words after it
  Index words = 0;     // in the whole file
  Index position = 0;  // the time steps taken, or how often a steady run has advanced
  Index textWords = 0;
};

inline constexpr Index kHeaderWords = sizeof(Header) / kWordBytes;
inline constexpr Index kFirstSummedWord = offsetof(Header, words) / kWordBytes;

/// The share of the checksum of bytes that lie from that word of the file on. The shares of a
/// file's parts add up, in any order, and zeros add nothing. A change within one word always shows.
Word checksumOf(const void* data, std::size_t bytes, Index firstWord);
/// The sum of the ranks' shares. Collective.
Word totalOf(Word share, Ranks& ranks);

}  // namespace elbm::checkpoint
