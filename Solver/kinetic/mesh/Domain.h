// A task made ready for transport: its velocities sorted by octant, and its boundary faces listed.
//
// A wall returns the mass that strikes it. At each node of a wall's face, with n the normal into
// the gas, f_emitted = rho_w feq(1, u_wall, T_wall) + w c . v, and
//
//   rho_w - 1 = surplus / (mass flux of feq(1, u_wall, T_wall) along n),
//   surplus = mass flux that strikes + n . u_wall - that of feq - n . v / 2.
//
// The "drift" v is zero except on a staircase, whose steps also pool their surpluses (Staircase.h).
#pragma once

#include <memory>
#include <optional>

#include "kinetic/mesh/Task.h"

namespace elbm::kinetic {

class Staircase;  // its header brings in Eigen's sparse matrices, which are slow to compile

/// The moments sum w h phi that describe a flow. phi is first the five collision invariants, then
/// the products of two velocities, then c c^2/2. The rest are zero without internal energy: the
/// energy invariant of the motion less that of the whole, and c sigma xi.
enum Moment {
  kDensity,
  kMomentum,
  kXX = 5,
  kYY,
  kXY,
  kYZ,
  kXZ,
  kEnergyFlux,
  kMotionExcess = 13,
  kInternalFlux,
  kMoments = 17
};
using Moments = Eigen::Matrix<double, kMoments, 1>;
/// A column for each node.
using NodeMoments = Eigen::Matrix<double, kMoments, Eigen::Dynamic>;

/// The doubles in an AVX-512 register. Octants are padded to it with copies of a velocity.
inline constexpr int kWidestVector = 8;

/// The equilibrium that a wall or a reservoir sends into the gas through one kind of face.
struct Emission {
  Eigen::VectorXd h;  // at unit density for a wall; for every velocity
  Invariants flux;    // the invariants that it carries in; at a Vessel, for each unit of A
  double fluxExcess;  // the excess of that mass flux, less n . u_wall
};

/// A face where the gas ends. Its f_reflected is what leaves through its "partner": the face
/// itself, or the opposite one of a periodic box.
struct BoundaryFace {
  Index cell;
  int dim;
  int side;
  Boundary boundary;
  BoundaryShares shares;
  Index partner;      // the face itself where that is on another rank: see Domain::exchangePeriodic
  Index partnerCell;  // may be a ghost
  Index reflector;    // its number among the faces with b != 0, or -1
  std::array<Index, 4> emissions;  // for each of the face's nodes
  double accommodation = 1;        // of a wall
  /// Its number among the faces that reflect about a staircase's smooth normal, or -1. They have
  /// a = 1 and b = 0, and emit what is mirrored as WallModes.
  Index smooth = -1;
  int port = -1;

  bool wall() const { return boundary == Boundary::Wall; }
  int partnerSide() const { return boundary == Boundary::Periodic ? -side : side; }
};

/// The molecules that head for one side along a dim.
struct HalfRange {
  Eigen::VectorXd speeds;  // of each velocity towards the side, or 0 if it points away
  InvariantMatrix flux;    // the invariants that h = psi . U carries there are flux U
};

/// Covers this rank's slab. Making it, wallShears, wallDensities and pooledFlows are collective.
///
/// Bit d of an octant's number is set where the velocity along dim d is negative. The octants hold
/// the same speeds in the same order, so a mirror image differs in its octant alone. With internal
/// energy, an octant lists its velocities at one level and then again at the other.
class Domain {
public:
  /// Throws Diverged if the velocities cannot represent the state of a wall.
  explicit Domain(Task task);

  const Task& task() const { return task_; }
  const Mesh& mesh() const { return task_.mesh; }
  const VelocitySet& set() const { return task_.set; }
  int octants() const { return mesh().nodesPerCell(); }
  /// The velocities in an octant: a multiple of the widest vector.
  Index perOctant() const { return set().size() / octants(); }

  const std::vector<BoundaryFace>& faces() const { return faces_; }
  Index faceNodes() const { return static_cast<Index>(faces_.size()) * mesh().nodesPerFace(); }
  Index reflectingNodes() const { return reflectors_ * mesh().nodesPerFace(); }
  /// The number of the face at a side of a cell, or -1 where the gas goes on.
  Index faceAt(Index cell, int dim, int side) const {
    return faceNumbers_[(cell * mesh().dims() + dim) * 2 + (side > 0 ? 1 : 0)];
  }
  const Emission& emission(const BoundaryFace& face, int node) const {
    return emissions_[face.emissions[node]];
  }
  /// Whether any wall is a staircase. Otherwise shears and drifts have no columns.
  bool stepped() const { return stepped_; }
  const Staircase& staircase() const { return *staircase_; }
  /// The faces that are walls, in the order of the staircase's facets.
  const std::vector<Index>& walls() const { return walls_; }
  /// The change of the velocity over a cell's width along the smooth wall's normal, in a column for
  /// each face, given the viscous stress over the viscosity in a cell.
  Eigen::Matrix3Xd wallShears(const std::function<Eigen::Matrix3d(Index)>& strainIn) const;
  /// The velocity that those shears add to the emission, in a column for each face node.
  Eigen::Matrix3Xd wallDrifts(const Eigen::Ref<const Eigen::MatrixXd>& shears) const;
  /// The surplus at each face node, given the excess of the mass flux that strikes it.
  Eigen::VectorXd surpluses(Eigen::VectorXd outflows, const Eigen::Matrix3Xd& drifts) const;
  /// rho_w - 1 at each node of a wall, and A at each of a Vessel; else zero.
  Eigen::VectorXd wallDensities(const Eigen::VectorXd& surpluses) const;
  /// The mass flow that pooling carries along x, through the middle of each layer of cells. It is
  /// that of the gas that the steps' corners displace.
  Eigen::VectorXd pooledFlows(const Eigen::VectorXd& surpluses) const;

  /// The mass that enters by each port, given the excess of the flux that enters at each face node
  /// over that which leaves. Collective.
  std::vector<double> portInflows(const Eigen::VectorXd& fluxes) const;

  /// Swaps the columns of the periodic faces whose partners are on another rank with those of the
  /// partners, given a column for each reflecting node. Collective.
  void exchangePeriodic(Eigen::MatrixXd& outgoing) const;

  const HalfRange& towards(int dim, int side) const {
    return halves_[2 * dim + (side > 0 ? 1 : 0)];
  }

  /// How many of the first Moments can differ from zero.
  int momentCount() const { return set().molecular() ? kMoments : kMotionExcess; }
  /// w phi, in a column for each Moment.
  const Eigen::Matrix<double, Eigen::Dynamic, kMoments>& momentWeights() const {
    return momentWeights_;
  }
  /// What the task's drive adds to each h in unit time, as a constant and a factor of the gas's
  /// velocity along each axis. No rows where there is no such drive.
  const Eigen::Matrix<double, Eigen::Dynamic, 4>& drive() const { return drive_; }

private:
  Cell wrapped(Cell place) const;
  /// What closes a side of a gas cell, unless the gas goes on there.
  std::optional<Boundary> boundaryAt(const Cell& place, int dim, int side) const;
  /// The port at a side that is closed, or -1.
  int portAt(const Cell& place, int dim, int side) const;
  void findStaircase();
  void listFaces();
  void accommodateWalls();
  void joinFaces();
  void listEmissions();

  Task task_;
  std::vector<HalfRange> halves_;
  std::vector<BoundaryFace> faces_;
  std::vector<Index> faceNumbers_;
  Index reflectors_ = 0;
  std::vector<Index> walls_;
  std::vector<Index> seam_;  // the periodic faces whose partners are on another rank
  std::shared_ptr<const Staircase> staircase_;
  bool stepped_ = false;
  std::vector<Emission> emissions_;
  Eigen::Matrix<double, Eigen::Dynamic, kMoments> momentWeights_;
  Eigen::Matrix<double, Eigen::Dynamic, 4> drive_;
};

/// A node of a boundary face, with its numbers in the arrays that hold something for it.
struct FaceNode {
  const BoundaryFace& face;
  int node;         // on the face
  Index number;     // among all face nodes
  Index reflector;  // among the reflecting nodes; negative where b = 0
  Index partnerReflector;
  Index near;  // the mesh node next to it
  Index partnerNear;

  FaceNode(const Domain& domain, Index faceNumber, int onFace)
      : face(domain.faces()[faceNumber]),
        node(onFace),
        number(faceNumber * domain.mesh().nodesPerFace() + node),
        reflector(face.reflector * domain.mesh().nodesPerFace() + node),
        partnerReflector(domain.faces()[face.partner].reflector * domain.mesh().nodesPerFace() +
                         node),
        near(domain.mesh().nodeAt(face.cell, face.dim, face.side, node)),
        partnerNear(domain.mesh().nodeAt(face.partnerCell, face.dim, face.partnerSide(), node)) {}
};

template <class Visit>
void forEachFaceNode(const Domain& domain, const Visit& visit) {
  for (Index face = 0; face < static_cast<Index>(domain.faces().size()); ++face) {
    for (int node = 0; node < domain.mesh().nodesPerFace(); ++node) {
      visit(FaceNode(domain, face, node));
    }
  }
}

}  // namespace elbm::kinetic
