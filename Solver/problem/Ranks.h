#pragma once

#include <exception>
#include <functional>
#include <string>
#include <vector>

#include "problem/Grid.h"

namespace elbm {

/// The processes that share a case. This base class is one process on its own.
///
/// Every operation is collective: all ranks call it, in the same order, from the thread that
/// started the task. Each first asks whether a rank has failed, so none waits for one that has.
class Ranks {
public:
  struct Message {
    int rank;  // the other one; never this one
    void* data;
    Index bytes;
  };

  virtual ~Ranks() = default;
  static Ranks& alone();

  virtual int rank() const { return 0; }
  virtual int count() const { return 1; }

  /// Replace the values with their sum, or the greatest of them, over the ranks.
  void sum(double* values, Index size);
  void greatest(double* values, Index size);
  double sum(double value);
  double greatest(double value);
  /// Every rank's bytes, in the ranks' order.
  std::vector<std::string> gather(const std::string& bytes);
  /// Sends and receives at once. Messages between two ranks are matched in their order.
  void exchange(const std::vector<Message>& sends, const std::vector<Message>& receives);

  /// Runs the work. If it throws on any rank, this throws on all, with the first such rank's text.
  /// The work must not catch and outlive an exception from an operation of this class.
  void together(const std::function<void()>& work);

  /// The part [begin, end) of that many things that falls to a rank, when they are shared evenly.
  std::array<Index, 2> share(Index things, int rank) const {
    return {things * rank / count(), things * (rank + 1) / count()};
  }

protected:
  enum class Reduction { Sum, Greatest };
  /// Must leave the same bits on every rank.
  virtual void reduce(double* /*values*/, Index /*size*/, Reduction /*reduction*/) {}
  virtual void transfer(const std::vector<Message>& /*sends*/,
                        const std::vector<Message>& /*receives*/) {}

private:
  /// Throws on every rank if any has passed an error.
  void vote(const std::exception_ptr& error);
  std::vector<std::string> gatherUnchecked(const std::string& bytes);

  bool inTogether_ = false;
  bool failureKnown_ = false;
};

}  // namespace elbm
