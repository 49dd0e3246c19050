#include "system/SideBySide.h"

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <numeric>
#include <vector>
#include "problem/Assert.h"

namespace elbm {
namespace {

/// What the workers and the calling thread tell each other.
struct SharedState {
  explicit SharedState(int jobs) : done(jobs), end(jobs) {}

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
  std::atomic<int> end;  // the first job that has failed, or else the number of jobs
  std::mutex mutex;
  std::exception_ptr error;
};

class JobMonitor : public Monitor {
public:
  JobMonitor(SharedState& state, int job) : state_(state), job_(job) {}
  void progress(double fraction) override { state_.done[job_] = fraction; }
  bool cancelled() override { return job_ >= state_.end; }

private:
  SharedState& state_;
  int job_;
};

}  // namespace

void sideBySide(int jobs, int workers, Monitor& monitor,
                const std::function<void(int, Monitor&)>& job) {
  ELBM_ASSERT(workers >= 1);
  if (workers == 1) {
    for (int k = 0; k < jobs; ++k) {
      PartMonitor part(monitor, 1.0 * k / jobs, (k + 1.0) / jobs);
      job(k, part);
    }
    return;
  }
  SharedState state(jobs);
  const auto work = [&] {
    for (int k = state.next++; k < state.end; k = state.next++) {
      try {
        JobMonitor part(state, k);
        job(k, part);
        part.progress(1);
      } catch (...) {
        state.fail(k);
      }
    }
  };
  std::vector<std::future<void>> running;
  try {
    for (int worker = 0; worker < workers; ++worker) {
      running.push_back(std::async(std::launch::async, work));
    }
    // The monitor hears of the jobs 50 times a second, so that a cancel seems to act at once.
    for (const std::future<void>& worker : running) {
      do {
        monitor.checkIn(std::accumulate(state.done.begin(), state.done.end(), 0.0) / jobs);
      } while (worker.wait_for(std::chrono::milliseconds(20)) == std::future_status::timeout);
    }
  } catch (...) {
    state.fail(-1);
  }
  running.clear();  // waits for the workers
  if (state.error) {
    std::rethrow_exception(state.error);
  }
}

}  // namespace elbm
