#pragma once

#include <optional>

#include "kinetic/mesh/Staircase.h"
#include "kinetic/mesh/Task.h"

namespace elbm::kinetic {

/// The moments of h that describe a flow. The first five are those of the invariants; then come
/// the products of velocities, and c c^2/2.
enum Probe { kDensity, kMomentum, kXX = 5, kYY, kXY, kYZ, kXZ, kEnergyFlux, kProbes = 13 };
using Probes = Eigen::Matrix<double, kProbes, 1>;
/// A column for each node.
using NodeProbes = Eigen::Matrix<double, kProbes, Eigen::Dynamic>;

/// The equilibrium that a wall or a reservoir sends into the gas through one kind of face.
struct Emission {
  Eigen::VectorXd h;  // at unit density for a wall; for every velocity
  Invariants flux;    // the invariants that it carries in
  double fluxExcess;  // the mass that it carries in, less that of the gas at rest and what the wall
                      // pushes
};

/// A face where the gas ends. What enters is `emits` times its emission, plus `echoes` times what
/// left through its partner: the face itself, or the opposite one of a periodic box.
struct Face {
  Index cell;
  int slot;
  int side;
  Closure closure;
  double emits;
  double echoes;
  Index partner;  // the face itself where that is on another rank: see Domain::passEchoes
  Index source;   // the partner's cell, which may be a ghost
  Index echo;     // its number among the faces that echo, or -1
  std::array<Index, 4> emissions;  // for each of the face's nodes

  bool wall() const { return closure == Closure::Wall; }
  int partnerSide() const { return closure == Closure::Periodic ? -side : side; }
};

/// A task made ready for transport: its velocities sorted by direction, and its faces listed.
/// It covers this rank's slab. Making it, wallShears, wallDensities and pooledFlows are collective.
///
/// Bit s of an octant's number is set where the velocity along slot s is negative. The octants hold
/// the same speeds in the same order, so a mirror image differs in its octant alone.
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

  const std::vector<Face>& faces() const { return faces_; }
  Index faceNodes() const { return static_cast<Index>(faces_.size()) * mesh().nodesPerFace(); }
  Index echoNodes() const { return echoFaces_ * mesh().nodesPerFace(); }
  /// The number of the face at a side of a cell, or -1 where the gas goes on.
  Index faceAt(Index cell, int slot, int side) const {
    return faceNumbers_[(cell * mesh().slots() + slot) * 2 + (side > 0 ? 1 : 0)];
  }
  const Emission& emission(const Face& face, int node) const {
    return emissions_[face.emissions[node]];
  }
  /// Whether any wall is a staircase. Otherwise shears and drifts have no columns.
  bool stepped() const { return staircase_.any() && set().conserved != Conserved::Mass; }
  /// The change of the velocity over a cell's width along the smooth wall's normal, in a column for
  /// each face, given the viscous stress over the viscosity in a cell.
  Eigen::Matrix3Xd wallShears(const std::function<Eigen::Matrix3d(Index)>& strainIn) const;
  /// The velocity that those shears add to the emission, in a column for each face node.
  Eigen::Matrix3Xd wallDrifts(const Eigen::Ref<const Eigen::MatrixXd>& shears) const;
  /// Turns the excess of the mass that strikes each face node into what the wall has to return,
  /// beyond its emission at unit density with those drifts.
  Eigen::VectorXd surpluses(Eigen::VectorXd outflows, const Eigen::Matrix3Xd& drifts) const;
  /// The excess of the density that returns those surpluses, which the steps of a staircase pool.
  Eigen::VectorXd wallDensities(const Eigen::VectorXd& surpluses) const;
  /// The mass flow that this pooling carries along x, through the middle of each layer of cells.
  /// It is that of the gas that the steps' corners displace.
  Eigen::VectorXd pooledFlows(const Eigen::VectorXd& surpluses) const;

  /// Swaps the columns of the periodic faces whose partners are on another rank with those of the
  /// partners, given a column for each node of each face that echoes. Collective.
  void passEchoes(Eigen::MatrixXd& echoes) const;

  /// The speed of each velocity towards a side, or 0 if it points away.
  Eigen::ArrayXd speedTowards(int slot, int side) const;

  /// Each probe's weights, in a column.
  const Eigen::Matrix<double, Eigen::Dynamic, kProbes>& probes() const { return probes_; }
  /// What the task's drive adds to each h in unit time, as a constant and a factor of the gas's
  /// velocity along each axis. No rows where there is no such drive.
  const Eigen::Matrix<double, Eigen::Dynamic, 4>& drive() const { return drive_; }

private:
  Cell wrapped(Cell place) const;
  /// What closes a side of a gas cell, unless the gas goes on there.
  std::optional<Closure> closureAt(const Cell& place, int slot, int side) const;
  Staircase findStaircase() const;
  void listFaces();
  void joinFaces();
  void listEmissions();

  Task task_;
  std::vector<Face> faces_;
  std::vector<Index> faceNumbers_;
  Index echoFaces_ = 0;
  std::vector<Index> walls_;  // the faces that are
  std::vector<Index> seam_;   // the periodic faces whose partners are on another rank
  Staircase staircase_;
  std::vector<Emission> emissions_;
  Eigen::Matrix<double, Eigen::Dynamic, kProbes> probes_;
  Eigen::Matrix<double, Eigen::Dynamic, 4> drive_;
};

}  // namespace elbm::kinetic
