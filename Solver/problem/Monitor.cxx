#include "problem/Monitor.h"

#include "problem/Errors.h"

namespace elbm {

void Monitor::checkIn(double fraction) {
  progress(fraction);
  if (cancelled()) {
    throw SolveError(kCancelled);
  }
}

}  // namespace elbm
