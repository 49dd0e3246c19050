#include "checkpoint/Writer.h"

#include <fcntl.h>

#include <system_error>
#include <utility>

#include "checkpoint/Reader.h"
#include "problem/Errors.h"
#include "problem/Ranks.h"

namespace elbm::checkpoint {
namespace {

namespace fs = std::filesystem;

constexpr Index kMostPending = 1 << 18;  // bytes

}  // namespace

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

void Writer::shareFailure() {
  for (const std::string& failure : ranks_.gather(failure_)) {
    if (!failure.empty()) {
      failure_ = failure;
      return;
    }
  }
}

Writer::Writer(const std::string& target, std::string physics, Ranks& ranks)
    : physics_(std::move(physics)), ranks_(ranks) {
  attempt([&] {
    target_ = fs::weakly_canonical(fs::absolute(target));  // a link stays one
    staged_ = target_.parent_path() / ("." + target_.filename().string() + ".elbm-part");
    if (ranks_.rank() == 0) {
      file_.emplace(staged_, O_WRONLY | O_CREAT | O_NOFOLLOW).claim();
      claimed_ = true;
    }
  });
  shareFailure();
  if (ranks_.rank() > 0) {
    attempt([&] { file_.emplace(staged_, O_WRONLY | O_NOFOLLOW); });
  }
  shareFailure();

  std::string text = physics_;
  header_.textWords = static_cast<Index>(text.size()) / kWordBytes + 1;
  header_.words = kHeaderWords + header_.textWords;
  text.resize(header_.textWords * kWordBytes);
  if (ranks_.rank() == 0) {
    put(kHeaderWords, text.data(), header_.textWords);
  }
}

Writer::~Writer() {
  if (claimed_) {
    std::error_code ignored;
    fs::remove(staged_, ignored);
  }
}

void Writer::flush() {
  attempt([&] {
    file_->write(pendingBegin_ * kWordBytes, pending_.data(), static_cast<Index>(pending_.size()));
  });
  pending_.clear();
}

void Writer::put(Index word, const void* data, Index words) {
  const Index bytes = words * kWordBytes;
  share_ += checksumOf(data, bytes, word);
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
  if (ranks_.rank() == 0) {
    put(header_.words, &size, 1);
  }
  begin_ = header_.words + 1;
  header_.words = begin_ + size;
}

void Writer::part(Index first, double* values, Index count) { put(begin_ + first, values, count); }

void Writer::common(double* values, Index count) {
  array(count);
  if (ranks_.rank() == 0) {
    part(0, values, count);
  }
}

void Writer::replaceTarget() {
  file_->write(0, &header_, sizeof(Header));
  file_->sync();
  if (fs::exists(target_)) {
    Reader(target_).requirePhysics(physics_);
  }
  fs::rename(staged_, target_);
  claimed_ = false;
  Descriptor(target_.parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

void Writer::commit(Index position) {
  flush();
  if (ranks_.rank() > 0) {
    attempt([&] { file_->sync(); });
  }
  shareFailure();
  header_.position = position;
  header_.checksum =
      totalOf(share_, ranks_) +
      checksumOf(&header_.words, (kHeaderWords - kFirstSummedWord) * kWordBytes, kFirstSummedWord);
  if (ranks_.rank() == 0) {
    attempt([&] { replaceTarget(); });
  }
  shareFailure();
}

}  // namespace elbm::checkpoint
