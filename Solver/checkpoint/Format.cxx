#include "checkpoint/Format.h"

#include <cstring>
#include <string>

namespace elbm::checkpoint {
namespace {

/// The m of the checksum.
Word mixed(Word word) {
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

}  // namespace

Word checksumOf(const void* data, std::size_t bytes, Index firstWord) {
  Word sum = 0;
  auto place = static_cast<Word>(firstWord);
  const auto* next = static_cast<const char*>(data);
  const auto add = [&](std::size_t size) {
    Word word = 0;
    std::memcpy(&word, next, size);
    sum += mixed(word) * (mixed(place++) | 1);
  };
  for (; bytes >= sizeof(Word); bytes -= sizeof(Word), next += sizeof(Word)) {
    add(sizeof(Word));
  }
  if (bytes > 0) {
    add(bytes);
  }
  return sum;
}

Word totalOf(Word share, Ranks& ranks) {
  Word total = 0;
  for (const std::string& digits : ranks.gather(std::to_string(share))) {
    total += std::stoull(digits);
  }
  return total;
}

}  // namespace elbm::checkpoint
