#include "system/SideBySide.h"

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <numeric>
#include <vector>

namespace elbm {
namespace {

/// What the workers and the calling thread tell each other.
struct Board {
  explicit Board(int jobs) : done(jobs), end(jobs) {}

  /// Cancels the jobs from this one on, unless an earlier one has failed.
  void fail(int job) {
    const std::scoped_lock lock(mutex);
    if (job < end) {
      end = job;
      error = std::current_exception();
    }
  }

  std::vector<std::atomic<double>> done;
  std::atomic<int> next = 0;
  std::atomic<int> end;
  std::mutex mutex;
  std::exception_ptr error;
};

class JobMonitor : public Monitor {
public:
  JobMonitor(Board& board, int job) : board_(board), job_(job) {}
  void progress(double fraction) override { board_.done[job_] = fraction; }
  bool cancelled() override { return job_ >= board_.end; }

private:
  Board& board_;
  int job_;
};

}  // namespace

void sideBySide(int jobs, int workers, Monitor& monitor,
                const std::function<void(int, Monitor&)>& job) {
  if (workers == 1) {
    for (int k = 0; k < jobs; ++k) {
      PartMonitor part(monitor, 1.0 * k / jobs, (k + 1.0) / jobs);
      job(k, part);
    }
    return;
  }
  Board board(jobs);
  const auto work = [&] {
    for (int k = board.next++; k < board.end; k = board.next++) {
      try {
        JobMonitor part(board, k);
        job(k, part);
        part.progress(1);
      } catch (...) {
        board.fail(k);
      }
    }
  };
  std::vector<std::future<void>> running;
  try {
    for (int worker = 0; worker < workers; ++worker) {
      running.push_back(std::async(std::launch::async, work));
    }
    for (const std::future<void>& worker : running) {
      do {
        monitor.checkIn(std::accumulate(board.done.begin(), board.done.end(), 0.0) / jobs);
      } while (worker.wait_for(std::chrono::milliseconds(20)) == std::future_status::timeout);
    }
  } catch (...) {
    board.fail(-1);
  }
  running.clear();  // waits for the workers
  if (board.error) {
    std::rethrow_exception(board.error);
  }
}

}  // namespace elbm
