#pragma once

namespace elbm {

/// The caller's view of a long task. It is called on the calling thread only. This base class
/// shows nothing and never cancels.
class Monitor {
public:
  virtual ~Monitor() = default;
  /// The share of the task that is done, from 0 to 1.
  virtual void progress(double /*fraction*/) {}
  virtual bool cancelled() { return false; }

  /// Reports progress, then throws SolveError if the caller has cancelled.
  void checkIn(double fraction);
};

/// Presents a part of a task as the range [begin, end] of the whole.
class PartMonitor : public Monitor {
public:
  PartMonitor(Monitor& whole, double begin, double end) : whole_(whole), begin_(begin), end_(end) {}
  void progress(double fraction) override { whole_.progress(begin_ + fraction * (end_ - begin_)); }
  bool cancelled() override { return whole_.cancelled(); }

private:
  Monitor& whole_;
  double begin_;
  double end_;
};

}  // namespace elbm
