#include "support/ThreadRanks.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <condition_variable>
#include <future>
#include <mutex>

namespace elbm::test {
namespace {

/// What the ranks show each other, between two meetings.
struct Board {
  explicit Board(int count) : values(count), sends(count) {}

  void meet() {
    std::unique_lock lock(mutex);
    const std::size_t round = arrivals++ / values.size();
    changed.notify_all();
    changed.wait(lock, [&] { return arrivals / values.size() > round; });
  }

  std::vector<std::vector<double>> values;
  std::vector<std::vector<Ranks::Message>> sends;
  std::size_t arrivals = 0;
  std::mutex mutex;
  std::condition_variable changed;
};

class ThreadRanks : public Ranks {
public:
  ThreadRanks(Board& board, int rank) : board_(board), rank_(rank) {}
  int rank() const override { return rank_; }
  int count() const override { return static_cast<int>(board_.values.size()); }

private:
  void reduce(double* values, Index size, Reduction reduction) override {
    board_.values[rank_].assign(values, values + size);
    board_.meet();
    for (Index k = 0; k < size; ++k) {
      values[k] = board_.values[0].at(k);
      for (int other = 1; other < count(); ++other) {
        const double value = board_.values[other].at(k);
        values[k] = reduction == Reduction::Sum ? values[k] + value : std::max(values[k], value);
      }
    }
    board_.meet();
  }

  void transfer(const std::vector<Message>& sends, const std::vector<Message>& receives) override {
    board_.sends[rank_] = sends;
    board_.meet();
    std::vector<std::size_t> taken(count());
    for (const Message& receive : receives) {
      const std::vector<Message>& offered = board_.sends.at(receive.rank);
      std::size_t& next = taken[receive.rank];
      while (offered.at(next).rank != rank_) {
        ++next;
      }
      const Message& send = offered[next++];
      EXPECT_EQ(send.bytes, receive.bytes);
      std::copy_n(static_cast<const char*>(send.data), std::min(send.bytes, receive.bytes),
                  static_cast<char*>(receive.data));
    }
    board_.meet();
  }

  Board& board_;
  int rank_;
};

}  // namespace

void onRanks(int count, const std::function<void(Ranks&)>& work) {
  Board board(count);
  std::vector<std::future<void>> runs;
  runs.reserve(count);
  for (int rank = 0; rank < count; ++rank) {
    runs.push_back(std::async(std::launch::async, [&, rank] {
      ThreadRanks ranks(board, rank);
      ranks.together([&] { work(ranks); });
    }));
  }
  for (std::future<void>& run : runs) {
    run.get();
  }
}

}  // namespace elbm::test
