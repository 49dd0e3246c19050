// Cases just past each limit that docs/reference.md states.
#pragma once

#include <sys/resource.h>

#include <string>
#include <vector>

#include "problem/Case.h"

namespace elbm::test {

struct PastLimit {
  std::string name;
  Case request;
  std::string refusal;  // a regular expression
};

/// Unless the grid is what passes the limit, it is large, and would show if it were allocated.
inline std::vector<PastLimit> casesPastLimits() {
  std::vector<PastLimit> cases;
  const auto add = [&](const char* name, const char* refusal, Model model, const auto& change) {
    Case request;
    request.model = model;
    request.geometry.resolution = 300;
    change(request);
    cases.push_back({name, request, refusal});
  };
  const auto sliding = [](double mach) {
    return [mach](Case& c) {
      c.drive = Drive::Wall;
      c.wallSpeed = mach * Gas().soundSpeed(c.temperature);
    };
  };
  const auto heated = [](double share) {
    return [share](Case& c) {
      c.drive = Drive::HeatTransfer;
      c.temperatureDifference = share * c.temperature;
    };
  };
  const auto cube = [](int resolution) {
    return [resolution](Case& c) {
      c.geometry = {Shape::Duct, 1e-6, 1e-6, 1e-6, resolution};
      c.ends = Ends::Reservoir;
    };
  };
  const Model any = Model::Automatic;
  add("LeastKnudsen", "Knudsen = 9e-07", any, [](Case& c) { c.knudsen = 9e-7; });
  add("GreatestKnudsen", "Knudsen = 1100000000000", any, [](Case& c) { c.knudsen = 1.1e12; });
  add("LatticeKnudsen", "Knudsen = 1.1e.04 .* ELBGK", Model::ELBGK,
      [](Case& c) { c.knudsen = 1.1e4; });
  add("KnudsenOfPressures", "InletPressure = 5e-09 .* Kn = ", any, [](Case& c) {
    c.conditions = Conditions::Pressures;
    c.inletPressure = c.outletPressure = 5e-9;
  });
  add("LeastRatio", "PressureRatio = 0.0009 .* beyond the 1000", Model::ELBGK,
      [](Case& c) { c.pressureRatio = 9e-4; });
  add("GreatestRatio", "PressureRatio = 1100 .* beyond the 1000", Model::ELBGK,
      [](Case& c) { c.pressureRatio = 1100; });
  add("KineticMach", "WallSpeed = .* Mach .* 0.8\\.", Model::Kinetic, sliding(0.81));
  add("LatticeMach", "WallSpeed = .* Mach .* 0.5\\.", Model::ELBGK, sliding(0.51));
  add("KineticHeat", "TemperatureDifference = .* Kinetic", Model::Kinetic, heated(1.01));
  add("ThermalHeat", "TemperatureDifference = .* Thermal", Model::Thermal, heated(0.51));
  add("CellsAlongAnAxis", "Length = .* cells along an axis", Model::ELBGK,
      [](Case& c) { c.geometry.length = 0.034; });
  add("CellsInAll", "Resolution = 4700 .* the limit is 1e\\+11", Model::ELBGK, cube(4700));
  add("LatticeMemory", "Resolution = 4600 .* memory", Model::ELBGK, cube(4600));
  add("KineticMemory", "Resolution = 3000 .* memory", Model::Kinetic, cube(3000));
  return cases;
}

/// Caps the process's address space at 2 GB while it lives.
class MemoryCap {
public:
  MemoryCap() {
    getrlimit(RLIMIT_AS, &before_);
    const rlimit capped{rlim_t{2} << 30, before_.rlim_max};
    setrlimit(RLIMIT_AS, &capped);
  }
  ~MemoryCap() { setrlimit(RLIMIT_AS, &before_); }
  MemoryCap(const MemoryCap&) = delete;
  MemoryCap& operator=(const MemoryCap&) = delete;

private:
  rlimit before_{};
};

}  // namespace elbm::test
