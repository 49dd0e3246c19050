#pragma once

#include <cstdint>
#include <stdexcept>

namespace elbm {

/// Input that cannot be used. The text names the property, its value and the remedy.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A solve that began and could not finish: it left the model's range or was cancelled.
class SolveError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// How the SolveError of a cancelled run begins.
inline constexpr const char* kCancelled = "The run was cancelled.";

/// Thrown by an engine whose flow has stopped being finite and positive. solve() words the error.
struct Diverged {
  std::int64_t steps;
};

}  // namespace elbm
