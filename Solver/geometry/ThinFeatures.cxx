// Each gas cell at a wall is judged by the ring of eight cells around it, in each plane of two
// axes. It is a throat in a plane if two opposite cells of the ring are walls, and the ring's gas
// falls into two or more arcs that share a face with it. A corner of the ring that is gas between
// two walls is a corner contact.
#include "geometry/ThinFeatures.h"

#include "geometry/Neighbourhood.h"

namespace elbm {
namespace {

/// Looks at the eight cells around a gas cell in the plane of two axes. Adds any corner
/// contact, and returns whether the cell lies between two walls and is all that joins two of its
/// neighbours.
bool inspectRing(const Neighbourhood& around, int first, int second, int& cornerContacts) {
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
      ++cornerContacts;
    }
  }
  return between && arcs > 1;
}

/// Whether a gas cell meets another at a corner, with only solid cells around that corner.
bool meetsAtCorner(const Neighbourhood& around) {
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
  int cornerContacts = 0;
  int throats = 0;
};

Finding inspect(const Neighbourhood& around, int dimension) {
  Finding finding{around.walls};
  int cuts = inspectRing(around, 0, 1, finding.cornerContacts) ? 1 : 0;
  for (int axis = 0; dimension == 3 && axis < 2; ++axis) {
    cuts += inspectRing(around, axis, 2, finding.cornerContacts) ? 1 : 0;
  }
  // In 3D a groove in a wall is cut in one plane, and a slit or a needle's eye in two.
  finding.throats = cuts >= dimension - 1 ? 1 : 0;
  finding.cornerContacts += dimension == 3 && meetsAtCorner(around) ? 1 : 0;
  return finding;
}

void add(ThinFeatures::Occurrences& found, int count, const Cell& place) {
  found.first = found.count == 0 ? place : found.first;
  found.count += count;
}

}  // namespace

ThinFeatures thinFeaturesOf(const Mask& mask) {
  ThinFeatures thin;
  constexpr unsigned kRemembered = 16381;  // a prime; smooth walls have few neighbourhoods
  std::vector<Finding> findings(kRemembered);
  forEachCellAtWall(mask, [&](const Cell& place, const Neighbourhood& around) {
    Finding& finding = findings[around.walls % kRemembered];
    if (finding.walls != around.walls) {
      finding = inspect(around, mask.grid.dimension);
    }
    add(thin.cornerContacts, finding.cornerContacts, place);
    add(thin.throats, finding.throats, place);
  });
  return thin;
}

}  // namespace elbm
