#pragma once

#include "problem/Grid.h"

namespace elbm {

/// Where an engine's state is stored, or loaded from: a sequence of arrays of doubles. Their layout
/// must not depend on the threads or the ranks. Loading throws InputError if a size differs.
class Archive {
public:
  virtual ~Archive() = default;
  virtual bool loading() const = 0;

  /// Begins the next array, with its size over all ranks. Every rank calls this.
  virtual void array(Index size) = 0;
  /// Stores or loads the array's values from position `first` on. One rank stores each value, and
  /// any may load it. Called on the task's own thread.
  virtual void part(Index first, double* values, Index count) = 0;
  /// A whole array that is the same on every rank. Every rank calls this.
  virtual void common(double* values, Index count) = 0;
};

}  // namespace elbm
