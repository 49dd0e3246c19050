#include "problem/Ranks.h"

#include <new>

#include "problem/Errors.h"

namespace elbm {
namespace {

constexpr char kBadInput = 'i';
constexpr char kNoMemory = 'm';
constexpr char kOther = 's';

/// A letter for the kind of error, then its text.
std::string encoded(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const InputError& input) {
    return kBadInput + std::string(input.what());
  } catch (const std::bad_alloc&) {
    return {kNoMemory};
  } catch (const std::exception& other) {
    return kOther + std::string(other.what());
  } catch (...) {
    return kOther + std::string("The run failed.");
  }
}

[[noreturn]] void throwDecoded(const std::string& error) {
  if (error[0] == kBadInput) {
    throw InputError(error.substr(1));
  }
  if (error[0] == kNoMemory) {
    throw std::bad_alloc();
  }
  throw SolveError(error.substr(1));
}

}  // namespace

Ranks& Ranks::alone() {
  static Ranks one;
  return one;
}

void Ranks::sum(double* values, Index size) {
  vote(nullptr);
  reduce(values, size, Reduction::Sum);
}

void Ranks::greatest(double* values, Index size) {
  vote(nullptr);
  reduce(values, size, Reduction::Greatest);
}

double Ranks::sum(double value) {
  sum(&value, 1);
  return value;
}

double Ranks::greatest(double value) {
  greatest(&value, 1);
  return value;
}

std::vector<std::string> Ranks::gather(const std::string& bytes) {
  vote(nullptr);
  return gatherUnchecked(bytes);
}

void Ranks::exchange(const std::vector<Message>& sends, const std::vector<Message>& receives) {
  vote(nullptr);
  transfer(sends, receives);
}

void Ranks::together(const std::function<void()>& work) {
  if (count() == 1 || inTogether_) {
    work();
    return;
  }
  inTogether_ = true;
  failureKnown_ = false;
  std::exception_ptr error;
  try {
    work();
  } catch (...) {
    error = std::current_exception();
  }
  inTogether_ = false;
  if (error && failureKnown_) {
    std::rethrow_exception(error);
  }
  vote(error);
}

void Ranks::vote(const std::exception_ptr& error) {
  double failed = error ? 1 : 0;
  reduce(&failed, 1, Reduction::Greatest);
  if (failed == 0) {
    return;
  }
  failureKnown_ = true;
  for (const std::string& text : gatherUnchecked(error ? encoded(error) : std::string())) {
    if (!text.empty()) {
      throwDecoded(text);
    }
  }
}

std::vector<std::string> Ranks::gatherUnchecked(const std::string& bytes) {
  std::vector<double> sizes(count());
  sizes[rank()] = static_cast<double>(bytes.size());
  reduce(sizes.data(), count(), Reduction::Sum);
  std::vector<std::string> all(count());
  all[rank()] = bytes;
  std::vector<Message> sends;
  std::vector<Message> receives;
  for (int other = 0; other < count(); ++other) {
    if (other != rank()) {
      all[other].resize(static_cast<std::size_t>(sizes[other]));
      sends.push_back({other, all[rank()].data(), static_cast<Index>(bytes.size())});
      receives.push_back({other, all[other].data(), static_cast<Index>(all[other].size())});
    }
  }
  transfer(sends, receives);
  return all;
}

}  // namespace elbm
