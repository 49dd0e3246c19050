#include "checkpoint/Reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "problem/Errors.h"

namespace elbm::checkpoint {
namespace {

/// In words: far more than any physics takes, and all that a damaged header can make us allocate.
constexpr Index kLongestText = 1024;
/// In words: short parts are served from a block of this many, to save system calls.
constexpr Index kReadAhead = 4096;

}  // namespace

Reader::Reader(const std::string& path) : file_(path, File::Mode::Read) {
  const Index bytes = file_.size();
  header_.magic = 0;
  file_.read(0, &header_, std::min<Index>(bytes, sizeof(Header)));
  if (header_.magic != kMagic) {
    throw InputError("It is not an ELBM checkpoint.");
  }
  if (bytes < static_cast<Index>(sizeof(Header))) {
    throw InputError(fmt::format("It is truncated, to {} bytes.", bytes));
  }
  if (header_.version < kFirstVersion || header_.version > kVersion) {
    throw InputError(
        fmt::format("It has format {}, and this version of ELBM reads up to format {}.",
                    header_.version, kVersion));
  }
  if (bytes / kWordBytes < header_.words) {
    throw InputError(fmt::format("It is truncated, to {} of its {:.0f} bytes.", bytes,
                                 static_cast<double>(header_.words) * kWordBytes));
  }
  if (bytes % kWordBytes != 0 || bytes / kWordBytes != header_.words || header_.position < 1 ||
      header_.position > Index{1} << 60 || header_.textWords < 0 ||
      header_.textWords > std::min(kLongestText, header_.words - kHeaderWords)) {
    throw InputError("It is corrupt: its header does not fit it.");
  }
  physics_.resize(header_.textWords * kWordBytes);
  file_.read(sizeof(Header), physics_.data(), static_cast<Index>(physics_.size()));
  physics_.erase(physics_.find_last_not_of('\0') + 1);
  begin_ = end_ = kHeaderWords + header_.textWords;
}

void Reader::verify(Ranks& ranks) const {
  const auto [begin, end] = ranks.share(header_.words - kFirstSummedWord, ranks.rank());
  std::vector<Word> words(std::min(16 * kReadAhead, end - begin));
  Word share = 0;
  for (Index done = begin; done < end; done += static_cast<Index>(words.size())) {
    const Index bytes = std::min(static_cast<Index>(words.size()), end - done) * kWordBytes;
    file_.read((kFirstSummedWord + done) * kWordBytes, words.data(), bytes);
    share += checksumOf(words.data(), bytes, kFirstSummedWord + done);
  }
  if (totalOf(share, ranks) != header_.checksum) {
    throw InputError("It is corrupt: its checksum does not match.");
  }
}

void Reader::requirePhysics(const std::string& physics) const {
  std::istringstream savedLines(physics_);
  std::istringstream askedLines(physics);
  while (savedLines || askedLines) {
    std::string saved;
    std::string asked;
    std::getline(savedLines, saved);
    std::getline(askedLines, asked);
    if (saved != asked) {
      std::replace_if(
          saved.begin(), saved.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
      throw InputError(fmt::format("It is of a run with {}, and this one has {}.",
                                   saved.empty() ? "fewer properties" : saved,
                                   asked.empty() ? "fewer properties" : asked));
    }
  }
}

void Reader::array(Index size) {
  Index stored = -1;
  if (end_ < header_.words) {
    file_.read(end_ * kWordBytes, &stored, kWordBytes);
  }
  if (stored != size || size < 0 || size >= header_.words - end_) {
    throw InputError(fmt::format("It lacks an array of {} values that the model needs.", size));
  }
  begin_ = end_ + 1;
  end_ = begin_ + size;
}

void Reader::part(Index first, double* values, Index count) {
  if (first < 0 || count < 0 || count > end_ - begin_ - first) {
    throw InputError("One of its arrays is too short for the model.");
  }
  const Index word = begin_ + first;
  if (count > kReadAhead / 4) {
    file_.read(word * kWordBytes, values, count * kWordBytes);
    return;
  }
  if (word < readAheadBegin_ ||
      word + count > readAheadBegin_ + static_cast<Index>(readAhead_.size())) {
    readAheadBegin_ = word;
    readAhead_.resize(std::min(kReadAhead, header_.words - word));
    file_.read(word * kWordBytes, readAhead_.data(),
               static_cast<Index>(readAhead_.size()) * kWordBytes);
  }
  std::copy_n(readAhead_.begin() + (word - readAheadBegin_), count, values);
}

void Reader::common(double* values, Index count) {
  array(count);
  part(0, values, count);
}

void Reader::requireEnd() const {
  if (end_ != header_.words) {
    throw InputError("It holds more than the model needs.");
  }
}

}  // namespace elbm::checkpoint
