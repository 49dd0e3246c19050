#include "geometry/Narrows.h"

#include "geometry/Surroundings.h"

namespace elbm {
namespace {

/// Looks at the eight cells around a gas cell in the plane of two axes. Adds any pinch, and returns
/// whether the cell lies between two walls and is all that joins two of its neighbours.
bool inspectRing(const Surroundings& around, int first, int second, int& pinches) {
  constexpr std::array<int, 8> kRing = {1, 1, 0, -1, -1, -1, 0, 1};
  std::array<bool, 8> gas{};
  for (int i = 0; i < 8; ++i) {
    gas[i] = !around.isWall(moved(moved({}, first, kRing[i]), second, kRing[(i + 6) % 8]));
  }
  int arcs = 0;
  bool between = false;
  for (int i = 0; i < 8; i += 2) {
    const bool onward = gas[(i + 2) % 8];
    arcs += gas[i] && !(gas[i + 1] && onward) ? 1 : 0;
    between = between || (!gas[i] && !gas[(i + 4) % 8]) || (!gas[i + 1] && !gas[(i + 5) % 8]);
    if (i < 4 && !gas[i] && gas[i + 1] && !onward) {  // the cell opposite sees the other half
      ++pinches;
    }
  }
  return between && arcs > 1;
}

/// Whether a gas cell meets another at a corner, with only solid cells around that corner.
bool meetsAtCorner(const Surroundings& around) {
  for (const Index dx : {-1, 1}) {
    for (const Index dy : {-1, 1}) {
      bool alone = true;
      for (int i = 1; alone && i < 8; ++i) {
        alone = around.isWall({dx * (i & 1), dy * (i >> 1 & 1), i >> 2}) == (i < 7);
      }
      if (alone) {
        return true;
      }
    }
  }
  return false;
}

struct Finding {
  unsigned walls = 0;
  int pinches = 0;
  int throats = 0;
};

Finding inspect(const Surroundings& around, int dimension) {
  Finding finding{around.walls};
  int cuts = inspectRing(around, 0, 1, finding.pinches) ? 1 : 0;
  for (int axis = 0; dimension == 3 && axis < 2; ++axis) {
    cuts += inspectRing(around, axis, 2, finding.pinches) ? 1 : 0;
  }
  // In 3D a groove in a wall is cut in one plane, and a slit or a needle's eye in two.
  finding.throats = cuts >= dimension - 1 ? 1 : 0;
  finding.pinches += dimension == 3 && meetsAtCorner(around) ? 1 : 0;
  return finding;
}

void add(Narrows::Tally& tally, int count, const Cell& place) {
  tally.first = tally.count == 0 ? place : tally.first;
  tally.count += count;
}

}  // namespace

Narrows narrowsOf(const Mask& mask) {
  Narrows narrows;
  constexpr unsigned kRemembered = 16381;  // a prime; smooth walls have few kinds of surroundings
  std::vector<Finding> findings(kRemembered);
  forEachCellAtWall(mask, [&](const Cell& place, const Surroundings& around) {
    Finding& finding = findings[around.walls % kRemembered];
    if (finding.walls != around.walls) {
      finding = inspect(around, mask.grid.dimension);
    }
    add(narrows.pinches, finding.pinches, place);
    add(narrows.throats, finding.throats, place);
  });
  return narrows;
}

}  // namespace elbm
