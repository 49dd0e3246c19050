#include "checkpoint/Writer.h"

#include <system_error>
#include <utility>

#include "checkpoint/Reader.h"
#include "problem/Assert.h"
#include "problem/Errors.h"
#include "system/Pieces.h"

namespace elbm::checkpoint {

template <class Work>
void Writer::attempt(const Work& work) {
  try {
    if (failure_.empty()) {
      work();
    }
  } catch (const std::system_error& error) {
    failure_ = error.code() == std::errc::device_or_resource_busy ? "Another run is writing it."
                                                                  : error.code().message() + ".";
  } catch (const InputError& error) {
    failure_ = error.what();
  }
}

template <class Work>
void Writer::attemptOn(bool here, const Work& work) {
  if (here) {
    attempt(work);
  }
  failure_ = firstGiven(failure_, ranks_);
}

Writer::Writer(std::string target, std::string physics, Ranks& ranks)
    : target_(std::move(target)), physics_(std::move(physics)), ranks_(ranks) {
  attemptOn(ranks_.rank() == 0, [&] { file_ = &staging_.claim(target_); });
  attemptOn(ranks_.rank() > 0, [&] { file_ = &staging_.join(target_); });

  std::string text = physics_;
  header_.textWords = static_cast<Index>(text.size()) / kWordBytes + 1;
  header_.words = kHeaderWords + header_.textWords;
  text.resize(header_.textWords * kWordBytes);
  if (ranks_.rank() == 0) {
    put(kHeaderWords, text.data(), header_.textWords);
  }
}

void Writer::flush() {
  attempt([&] {
    file_->write(pendingBegin_ * kWordBytes, pending_.data(), static_cast<Index>(pending_.size()));
  });
  pending_.clear();
}

void Writer::put(Index word, const void* data, Index words) {
  // Short parts are gathered up to this many bytes, so that a system call moves many of them.
  constexpr Index kMostPending = 1 << 18;
  assert(word >= kHeaderWords && word + words <= header_.words);
  const Index bytes = words * kWordBytes;
  checksum_ += checksumOf(data, bytes, word);
  if (bytes > kMostPending / 4) {
    attempt([&] { file_->write(word * kWordBytes, data, bytes); });
    return;
  }
  const auto held = static_cast<Index>(pending_.size());
  if (word != pendingBegin_ + held / kWordBytes || held + bytes > kMostPending) {
    flush();
    pendingBegin_ = word;
  }
  const auto* first = static_cast<const char*>(data);
  pending_.insert(pending_.end(), first, first + bytes);
}

void Writer::array(Index size) {
  ELBM_ASSERT(size >= 0);
  begin_ = header_.words + 1;
  header_.words = begin_ + size;
  if (ranks_.rank() == 0) {
    put(begin_ - 1, &size, 1);
  }
}

void Writer::part(Index first, double* values, Index count) { put(begin_ + first, values, count); }

void Writer::common(double* values, Index count) {
  array(count);
  if (ranks_.rank() == 0) {
    part(0, values, count);
  }
}

void Writer::commit(Index position, Word version) {
  ELBM_ASSERT(position > 0);
  flush();
  attemptOn(ranks_.rank() > 0, [&] { file_->sync(); });
  header_.position = position;
  header_.version = version;
  header_.checksum =
      totalOf(checksum_, ranks_) +
      checksumOf(&header_.words, (kHeaderWords - kFirstSummedWord) * kWordBytes, kFirstSummedWord);
  attemptOn(ranks_.rank() == 0, [&] {
    file_->write(0, &header_, sizeof(Header));
    file_->sync();  // the slow part, so that the rename follows the look at the target at once
    if (std::filesystem::exists(target_)) {
      Reader(target_).requirePhysics(physics_);
    }
    staging_.commit();
  });
}

}  // namespace elbm::checkpoint
