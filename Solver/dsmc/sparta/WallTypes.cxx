#include "dsmc/sparta/WallTypes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace elbm::dsmc {

void WallTypes::add(const WallType& type, double temperature) {
  numbers_.emplace(type, 0);
  temperature_ = temperature_.value_or(temperature);
  alike_ = alike_ && std::abs(temperature / *temperature_ - 1) < 1e-7;  // a float's rounding
}

void WallTypes::number(std::vector<std::string>& warnings) {
  constexpr std::size_t kMostTypes = 2000;  // SPARTA goes through all the elements for each
  double fastest = 0;
  for (const auto& [type, number] : numbers_) {
    const Vector3& u = type.velocity;
    fastest = std::max({fastest, std::abs(u[0]), std::abs(u[1]), std::abs(u[2])});
  }
  // First unrounded; then from a step that no DSMC run can see, growing until few enough are left.
  for (double share = 0;; share = std::max(1.5 * share, 1e-4)) {
    const auto rounded = [](double value, double step) {
      return step > 0 ? step * std::round(value / step) : value;
    };
    std::map<WallType, int> kept;
    list_.clear();
    for (auto& [exact, number] : numbers_) {
      WallType type = {exact.velocity, 1 - std::min(rounded(1 - exact.accommodation, share), 1.0)};
      type.accommodation = share > 0 ? type.accommodation : exact.accommodation;
      for (double& part : type.velocity) {
        part = rounded(part, share * fastest);
      }
      number = kept.emplace(type, kept.size() + 1).first->second;
      list_.resize(kept.size(), type);  // which adds it if it is new
    }
    if (kept.size() > kMostTypes) {
      continue;
    }
    if (share > 0) {
      warnings.push_back(fmt::format(
          "The walls have {} values of Velocity and accommodation, and SPARTA needs a model for "
          "each. They were rounded to steps of {:.2g} m/s and of {:.2g}, which leaves {}.",
          numbers_.size(), share * fastest, share, kept.size()));
    }
    return;
  }
}

}  // namespace elbm::dsmc
