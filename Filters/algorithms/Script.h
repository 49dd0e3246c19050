// What the plugin needs to know of the Python script, if any, that has called it.
#pragma once

#include <csignal>

namespace elbm::vtk {

/// Whether a script is waiting for the present call to return.
bool scriptIsRunning();

/// Catches Ctrl-C while it lives, if a script is running; pvpython would end on the spot. The
/// script gets its KeyboardInterrupt once ParaView returns to it. A second Ctrl-C ends the process.
class InterruptTrap {
public:
  InterruptTrap();
  InterruptTrap(const InterruptTrap&) = delete;
  InterruptTrap& operator=(const InterruptTrap&) = delete;
  ~InterruptTrap();

  /// Whether a Ctrl-C is on its way to the script.
  static bool sprung();

private:
  int depth_;  // of the script's calls; 0 where the trap is not set
  struct sigaction previous_ {};
};

}  // namespace elbm::vtk
