// The typical gap, from chords along the walls' normals.
//
// 1. A wall face's normal is its own where the wall lies along the grid. On a staircase it is the
//    direction of the sum of r (R^2 - r^2)^2 over the gas cells within R = kReach of the face, with
//    r the step from the face to the cell.
// 2. Its chord is traced from cell to cell along that normal, to the next wall (Amanatides and Woo,
//    Eurographics 1987).
// 3. The gap is the mean, by area, of the chords that lie within a step of their median.
// 4. Where nearly all do, the passage has one width, which the gas's volume V gives more closely:
//    2 V / A between plates of area A, or sqrt(4 V / (pi L)) in a tube of length L.
#include "geometry/Gap.h"

#include <tbb/parallel_for.h>

#include <cmath>
#include <random>
#include <vector>

#include "geometry/Neighbourhood.h"
#include "problem/Gas.h"

namespace elbm {
namespace {

/// The cells over which a wall's direction is judged. Fewer would follow the steps, and more would
/// see the wall opposite in a narrow gap.
constexpr Index kReach = 4;
/// Beyond this many faces a sample serves. It places the median to 0.25% of the area.
constexpr double kMostChords = 40000;

/// A face between a gas cell and a wall. The gas lies on its `side`, 1 or -1, along the axis.
struct WallFace {
  Cell gas;
  int axis;
  int side;
};

struct Chord {
  double length;
  double area;  // of the face that it starts from
  bool flat;    // whether that face is part of a wall along the grid
  bool riser;   // whether it is the whole height of a step
};

template <class Visit>
void forEachWallFace(const Mask& mask, const Visit& visit) {
  forEachCellAtWall(mask, [&](const Cell& place, const Neighbourhood& around) {
    for (int axis = 0; axis < mask.grid.dimension; ++axis) {
      for (const int side : {-1, 1}) {
        if (around.isWall(moved({}, axis, -side))) {
          visit(WallFace{place, axis, side});
        }
      }
    }
  });
}

/// Whether the face is part of a wall that lies along the grid, up to any true corner nearby, and
/// not of a staircase.
bool isFlat(const Mask& mask, const WallFace& face) {
  for (int along = 0; along < mask.grid.dimension; ++along) {
    Index width = 1;
    for (const int sense : {-1, 1}) {
      for (Index step = 1; along != face.axis && step <= kReach; ++step, ++width) {
        const auto wallAt = [&](Index height) {
          return mask.isWall(
              moved(moved(face.gas, along, sense * step), face.axis, face.side * height));
        };
        if (wallAt(0) || !wallAt(-1)) {
          if (wallAt(0) ? !wallAt(1) : wallAt(-2)) {
            return false;  // a step of one cell
          }
          break;
        }
      }
    }
    if (along != face.axis && width == 1) {
      return false;  // the riser of a step
    }
  }
  return true;
}

/// Whether the face has no neighbour in its plane along some axis.
bool isRiser(const Mask& mask, const WallFace& face) {
  const auto goesOn = [&](int along, int sense) {
    const Cell beside = moved(face.gas, along, sense);
    return !mask.isWall(beside) && mask.isWall(moved(beside, face.axis, -face.side));
  };
  for (int along = 0; along < mask.grid.dimension; ++along) {
    if (along != face.axis && !goesOn(along, -1) && !goesOn(along, 1)) {
      return true;
    }
  }
  return false;
}

/// The offsets from a face's gas cell to the cells of a ball about the face, each with what gas
/// there adds to the face's normal.
using NormalKernel = std::vector<std::pair<Cell, Cell>>;

NormalKernel kernelOf(int dimension, int axis, int side) {
  const Index depth = dimension == 3 ? 2 * kReach + 1 : 1;
  NormalKernel kernel;
  forEachPlace({3, {2 * kReach + 1, 2 * kReach + 1, depth}}, [&](const Cell& at, Index /*index*/) {
    const Cell step = {at[0] - kReach, at[1] - kReach, at[2] - depth / 2};
    const Cell halves = moved({2 * step[0], 2 * step[1], 2 * step[2]}, axis, side);
    const Index weight =
        4 * kReach * kReach - halves[0] * halves[0] - halves[1] * halves[1] - halves[2] * halves[2];
    if (weight > 0) {
      const Index square = weight * weight;
      kernel.push_back({step, {square * halves[0], square * halves[1], square * halves[2]}});
    }
  });
  return kernel;
}

/// The direction in which the share of gas around the face grows. The sums are of integers, so a
/// mirrored mask has exactly the mirrored normals.
Vector3 normalAt(const Mask& mask, const WallFace& face, const NormalKernel& kernel) {
  Cell sum{};
  if (!isFlat(mask, face)) {
    for (const auto& [step, pull] : kernel) {
      if (!mask.isWall({face.gas[0] + step[0], face.gas[1] + step[1], face.gas[2] + step[2]})) {
        sum = {sum[0] + pull[0], sum[1] + pull[1], sum[2] + pull[2]};
      }
    }
  }
  if (sum[face.axis] * face.side <= 0) {
    sum = moved({}, face.axis, face.side);
  }
  Vector3 normal;
  for (int axis = 0; axis < 3; ++axis) {
    normal[axis] = static_cast<double>(sum[axis]) / mask.grid.spacing[axis];
  }
  const double norm = std::hypot(normal[0], normal[1], normal[2]);
  return {normal[0] / norm, normal[1] / norm, normal[2] / norm};
}

/// The distance along the face's normal to the next wall. Infinite if the line leaves through an
/// open end, or has met nothing after crossing the box twice.
double chordFrom(const Mask& mask, const WallFace& face, const NormalKernel& kernel) {
  const Grid& grid = mask.grid;
  const Vector3 normal = normalAt(mask, face, kernel);
  Vector3 interval;  // the length of line from one face to the next along each axis
  Vector3 next;
  for (int axis = 0; axis < 3; ++axis) {
    interval[axis] = normal[axis] == 0 ? INFINITY : grid.spacing[axis] / std::abs(normal[axis]);
    next[axis] = axis == face.axis ? interval[axis] : interval[axis] / 2;
  }
  Cell place = face.gas;
  for (Index left = 2 * (grid.cells[0] + grid.cells[1] + grid.cells[2]); left > 0; --left) {
    const auto axis = std::min_element(next.begin(), next.end()) - next.begin();
    place[axis] += normal[axis] > 0 ? 1 : -1;
    if ((place[axis] < 0 || place[axis] >= grid.cells[axis]) &&
        mask.runsOn(static_cast<int>(axis), place[axis])) {
      break;
    }
    if (mask.isWall(place)) {
      return next[axis];
    }
    next[axis] += interval[axis];
  }
  return INFINITY;
}

/// Those that end on a wall.
std::vector<Chord> chordsOf(const Mask& mask, double faces) {
  std::mt19937_64 random(1);  // a stride could keep time with a regular pattern
  const auto facesToSkip = [&] {
    return faces > kMostChords ? std::geometric_distribution<Index>(kMostChords / faces)(random)
                               : 0;
  };
  std::array<NormalKernel, 6> kernels;
  for (int k = 0; k < 2 * mask.grid.dimension; ++k) {
    kernels[k] = kernelOf(mask.grid.dimension, k / 2, k % 2 * 2 - 1);
  }
  std::vector<WallFace> chosen;
  Index skipped = facesToSkip();
  forEachWallFace(mask, [&](const WallFace& face) {
    if (skipped-- == 0) {
      chosen.push_back(face);
      skipped = facesToSkip();
    }
  });
  std::vector<Chord> chords(chosen.size());
  tbb::parallel_for(std::size_t{0}, chosen.size(), [&](std::size_t k) {
    const WallFace& face = chosen[k];
    chords[k] = {chordFrom(mask, face, kernels[2 * face.axis + (face.side + 1) / 2]),
                 1 / mask.grid.spacing[face.axis], isFlat(mask, face), isRiser(mask, face)};
  });
  const auto endless = [](const Chord& chord) { return std::isinf(chord.length); };
  chords.erase(std::remove_if(chords.begin(), chords.end(), endless), chords.end());
  return chords;
}

double medianOf(std::vector<Chord>& chords, double area) {
  std::sort(chords.begin(), chords.end(),
            [](const Chord& a, const Chord& b) { return a.length < b.length; });
  auto middle = chords.begin();
  // The margin keeps rounding from deciding between two equal halves: the shorter is taken.
  for (double rest = area / 2; rest > middle->area * 1.001; ++middle) {
    rest -= middle->area;
  }
  return middle->length;
}

/// The gap that the gas's volume gives if it is a straight channel at any tilt, or a tube along x:
/// whichever is nearer to the estimate. The faces are counted by their axis.
double gapFromVolume(const Mask& mask, Vector3 faces, double estimate) {
  const Grid& grid = mask.grid;
  if (const auto length = static_cast<double>(grid.cells[0]); mask.open && length > 1) {
    faces[0] *= length / (length - 1);  // the steps in the half cell at each end are not seen
  }
  const auto cells = static_cast<double>(std::count(mask.solid, mask.solid + grid.size(), 0));
  const double channel = 2 * cells /
                         std::hypot(faces[0] / grid.spacing[0], faces[1] / grid.spacing[1],
                                    faces[2] / grid.spacing[2]);
  const double tube = std::sqrt(4 / kPi * cells * grid.cellVolume() / grid.extent(0));
  return grid.dimension == 3 && std::abs(tube - estimate) < std::abs(channel - estimate) ? tube
                                                                                         : channel;
}

/// Narrow places set the flow, so a face counts for more the shorter its chord.
bool anySlanted(const std::vector<Chord>& chords) {
  constexpr double kShare = 0.05;  // which a slope of 1 in 150 has
  constexpr int kFewest = 5;       // risers: fewer are the ribs or the rims of a drawn throat
  double all = 0;
  double stepped = 0;
  int count = 0;
  for (const Chord& chord : chords) {
    all += chord.area / chord.length;
    stepped += chord.flat ? 0 : chord.area / chord.length;
    count += chord.riser ? 1 : 0;
  }
  return count >= kFewest && stepped > kShare * all;
}

}  // namespace

Gaps gapsOf(const Mask& mask) {
  const Grid& grid = mask.grid;
  Vector3 faces{};
  forEachWallFace(mask, [&](const WallFace& face) { ++faces[face.axis]; });
  std::vector<Chord> chords = chordsOf(mask, faces[0] + faces[1] + faces[2]);
  if (chords.empty()) {
    return {grid.extent(1)};
  }
  double whole = 0;
  for (const Chord& chord : chords) {
    whole += chord.area;
  }
  const double median = medianOf(chords, whole);
  // The steps at its two ends lengthen or shorten a chord by up to a cell, and cancel in the mean.
  // So the band takes in chords that differ by one cell, and leaves out those that differ by two.
  constexpr double kBand = 1.49;  // cells
  const double cell = std::max(grid.spacing[1], grid.spacing[grid.dimension - 1]);
  double area = 0;
  double surplus = 0;
  bool stepped = false;
  for (const Chord& chord : chords) {
    if (std::abs(chord.length - median) < kBand * cell) {
      area += chord.area;
      surplus += chord.area * (chord.length - median);
      stepped = stepped || chord.length != median;
    }
  }
  const double mean = median + surplus / area;
  // The mean is good to a third of a cell. A gap from the volume that is nearly twice as far from
  // it shows that the passage is not straight.
  constexpr double kAgreement = 0.6;  // cells
  constexpr double kOneWidth = 0.8;   // of the area in the band; rims and corners have the rest
  const double gap = stepped && area > kOneWidth * whole ? gapFromVolume(mask, faces, mean) : mean;
  return {std::abs(gap - mean) < kAgreement * cell ? gap : mean, area > kOneWidth * whole,
          anySlanted(chords)};
}

}  // namespace elbm
