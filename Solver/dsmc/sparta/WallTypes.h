#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "problem/Grid.h"

namespace elbm::dsmc {

/// What SPARTA's surface elements cannot each have of their own, so that it takes a collision
/// model.
struct WallType {
  Vector3 velocity{};
  double accommodation = 1;

  bool operator<(const WallType& other) const {
    return std::pair(velocity, accommodation) < std::pair(other.velocity, other.accommodation);
  }
};

/// Numbers the types of a surface's walls from 1.
class WallTypes {
public:
  void add(const WallType& type, double temperature);
  /// Follows the last add. Too many types are rounded to fewer, with a warning.
  void number(std::vector<std::string>& warnings);

  int numberOf(const WallType& type) const { return numbers_.at(type); }
  const std::vector<WallType>& list() const { return list_; }
  /// Unless the walls differ in it.
  std::optional<double> temperature() const { return alike_ ? temperature_ : std::nullopt; }

private:
  std::map<WallType, int> numbers_;  // by the wall's own type
  std::vector<WallType> list_;
  std::optional<double> temperature_;
  bool alike_ = true;
};

}  // namespace elbm::dsmc
