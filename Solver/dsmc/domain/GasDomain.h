// The gas of a case whose boundaries are more than a box and a staircase: ports, vessels, true
// walls, or walls of the box with values of their own. Lengths are in the seed's cells, and a
// cell's centre has its own number.
//
// A vessel is a box of gas beyond its opening, with a wall in the opening's plane. Its other faces
// feed the port's gas, drifting inwards at
//
//   u = g mdot / (rho A),   g = r / (r + 2 lambda),
//
// for their area A, the vessel's reach r and the mean free path lambda. So they add no resistance
// to a continuum, and a free-molecular gas comes from rest. Between periodic sides or mirrors the
// stream cannot spread, and all of it passes the far face. There r is the reach of the solver's own
// vessel, whose loss it must have, and the gas starts with the stream's velocity.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "dsmc/plan/Inflow.h"
#include "dsmc/plan/Plan.h"
#include "geometry/Mask.h"
#include "geometry/TrueWall.h"

namespace elbm::dsmc {

/// What lies on a part of the gas's boundary.
struct Covering {
  int port = -1;  // that it opens into; a wall has -1
  double accommodation = 1;
  Inflow gas;  // that enters. Of a wall, its temperature and velocity
};

/// Where the boundary passes between the centres of a gas cell and the cell beside it.
struct Crossing {
  double depth = 0.5;  // from the gas cell's centre
  Vector3 normal{};    // into the gas
  bool plane = true;   // whether it belongs to a flat face, whose edges are to stay sharp
  Covering covering;
};

class GasDomain {
public:
  struct Port {
    PortFlow flow;
    std::vector<Facet> facets{};
    Piece near{};                   // the cells about its facets
    std::vector<SeedCell> cells{};  // of those
    Piece vessel{};                 // empty if it has none
    double vesselCells = 0;         // of gas
    double drift = 0;
    Vector3 stream{};  // with which the vessel's gas starts
  };

  /// Collective, like the constructor.
  static bool isNeeded(const SeedField& field, const Plan& plan);
  /// Whether the solver took some wall to lie elsewhere than on the cells' faces. Collective.
  static bool hasTrueWalls(const SeedField& field, const Plan& plan);

  /// Every rank gets the whole. It pads the plan's box, makes mirrors of the faces that it takes
  /// over, and may add warnings.
  GasDomain(const SeedField& field, Plan& plan);

  const Grid& seed() const { return field_.flow.grid; }
  /// The seed's cells, the vessels, and a layer of solid wherever the gas ends.
  const Piece& box() const { return box_; }
  const std::vector<Port>& ports() const { return ports_; }

  /// Also beyond the box, where the gas repeats or is mirrored.
  bool isGas(const Cell& cell) const { return regionOf(within(cell)) != kSolid; }
  Crossing crossing(Facet facet) const;
  /// Leaves the walls of a cell on its faces. Returns whether that is new.
  bool keepSteps(const Cell& cell) { return stepped_.insert(within(cell)).second; }
  Index steppedCells() const { return static_cast<Index>(stepped_.size()); }

private:
  static constexpr int kDevice = -1, kSolid = -2;  // any other region is a port's vessel

  /// What the result says of a cell's walls.
  struct Site {
    float temperature;
    std::array<float, 3> velocity;
    float accommodation;
    unsigned char port;  // from 1
  };

  void fetchWalls();
  void listPorts();
  int portAt(const Facet& facet) const;
  void addVessels(Plan& plan);
  void partVessels();
  void measureVessel(int number);
  Cell within(Cell cell) const;
  int vesselAt(const Cell& cell) const;
  int regionOf(const Cell& cell) const;
  Covering wallAt(const Facet& facet, const Cell& beyond) const;
  void placeWall(const Facet& facet, Crossing& crossing) const;
  void open(int number, const Facet& facet, Crossing& crossing) const;

  const SeedField& field_;
  BoxFaces faces_;
  Piece box_;
  std::vector<unsigned char> solid_;
  std::vector<Site> sites_;
  std::vector<Port> ports_;
  std::set<Cell> stepped_;
  // The solver's own view of the walls, in which the flow's axis is swapped with x.
  std::vector<unsigned char> turnedSolid_;
  std::vector<float> turnedLevels_;
  Mask turned_;
  std::optional<WallPlanes> planes_;
};

inline bool holds(const Piece& piece, const Cell& cell) {
  const auto along = [&](int k) {
    return cell[k] >= piece.first[k] && cell[k] < piece.first[k] + piece.cells[k];
  };
  return along(0) && along(1) && along(2);
}

}  // namespace elbm::dsmc
