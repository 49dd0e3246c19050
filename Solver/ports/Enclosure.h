// The device together with what its ports add to it, in metres from the corner of its box.
//
//   Vessel   The gas in the half space beyond the opening, as far as a "reach" from it. The rest of
//            the opening's plane is a wall, and the far boundary holds the port's pressure.
//   Stub     A developed flow cannot end on a staircase. So a slanted cap is drawn out along its
//            normal, to a plane of the grid on which it can. PortBalance.h then finds the pressure
//            there that puts the port's own on the cap.
//
// Any other port acts on the opening's own facets. Where two of these bodies of gas touch, or one
// touches the device away from its opening, a boundary of no thickness parts them.
#pragma once

#include "geometry/Opening.h"
#include "request/Problem.h"

namespace elbm {

class Enclosure {
public:
  enum class Kind { Facets, Vessel, Stub };
  /// A region is one of these, or the number of the patch whose vessel or stub it is.
  static constexpr int kDevice = -1, kSolid = -2;
  /// A face is one of these, or the number of the patch that acts on it.
  static constexpr int kOpen = -1, kWall = -2, kSide = -3;

  /// Whether there is more to the problem than a box with two ends.
  static bool serves(const Problem& problem);
  static Kind kindOf(const Patch& patch);

  /// The problem must outlive this.
  explicit Enclosure(const Problem& problem);

  int regionAt(const Vector3& point) const;
  /// The face at that side of a gas cell, given its centre, the next cell's and the face's own.
  /// Where the mesh ends, `beyond` is any point just past the face.
  int faceBetween(const Vector3& here, const Vector3& beyond, const Vector3& face, int axis,
                  int side, bool meshEnds) const;

  /// How far the gas reaches beyond a face of the box, and how far its walls need the voxels' size.
  double padding(int axis, int side) const;
  double finePadding(int axis, int side) const;
  /// Whether a wall that was added is a staircase at that coordinate.
  bool stepped(int axis, double coordinate) const;

  const Opening& opening(int patch) const { return parts_[patch].opening; }
  double reach(int patch) const { return parts_[patch].reach; }

private:
  struct Bounds {
    Vector3 low{}, high{};
    double distanceTo(const Vector3& point, int dimension) const;
  };
  struct Part {
    Kind kind;
    Opening opening;  // with no facets if it is a whole end
    double reach = 0;
    Bounds gas{}, fine{};
  };

  Part partOf(int patch) const;
  Cell voxelAt(const Vector3& point) const;
  /// The patch whose opening has that face of a gas cell of the device, or kWall.
  int ownerOf(Vector3 face, int axis, int side) const;

  const Problem& problem_;
  std::vector<Part> parts_;
};

/// The gas on an end of x, as one opening with no list of facets.
Opening endOpening(const Problem& problem, int end);

}  // namespace elbm
