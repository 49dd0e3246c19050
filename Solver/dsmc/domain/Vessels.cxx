// The vessels of a GasDomain.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "dsmc/domain/GasDomain.h"
#include "problem/Errors.h"
#include "request/Grids.h"

namespace elbm::dsmc {
namespace {

/// A vessel reaches this many times its opening's width in 2D, and the root of its area in 3D. The
/// resistance of a continuum beyond that is under 2% of the entrance's own.
constexpr std::array<double, 2> kVesselReach = {3, 1.5};
/// The solver's reaches about this many times as far (ports/Enclosure.cxx).
constexpr std::array<double, 2> kSolversReach = {10.0 / 3, 2};

Piece mouthOf(const GasDomain::Port& port) {
  Piece mouth;
  for (const Facet& facet : port.facets) {
    mouth = boundingBox(mouth, {moved(facet.cell, facet.axis, facet.side), {1, 1, 1}});
  }
  return mouth;
}

double reachOf(const GasDomain::Port& port, const Grid& grid) {
  const double area = static_cast<double>(port.facets.size()) * grid.cellVolume() /
                      grid.spacing[port.facets[0].axis];
  return grid.dimension == 2 ? kVesselReach[0] * area : kVesselReach[1] * std::sqrt(area);
}

Index endOf(const Piece& piece, int axis) { return piece.first[axis] + piece.cells[axis]; }

void keepBetween(Piece& piece, int axis, Index first, Index end) {
  end = std::min(end, endOf(piece, axis));
  piece.first[axis] = std::max(first, piece.first[axis]);
  piece.cells[axis] = end - piece.first[axis];
}

}  // namespace

void GasDomain::addVessels(Plan& plan) {
  const Grid& grid = seed();
  for (Port& port : ports_) {
    if (port.flow.ends != Ends::Vessels || port.facets.empty()) {
      continue;
    }
    const int axis = port.facets[0].axis;
    const Piece mouth = mouthOf(port);
    if (std::abs(port.flow.normal[axis]) != 1 || overlap(mouth, Piece::whole(grid)).size() > 0) {
      continue;
    }
    constexpr double kThinnestCells = 0.1;
    if (grid.spacing[axis] < kThinnestCells * longestEdge(grid)) {
      throw InputError(fmt::format(
          "Input's cells are {:.3g} m long and {:.3g} m wide, and the vessel at \"{}\" cannot be "
          "filled with such cells. Solve it with a Length of {:.3g} m or more.",
          grid.spacing[axis], longestEdge(grid), port.flow.name, longestEdge(grid) / 2));
    }
    port.vessel = mouth;
    for (int k = 0; k < grid.dimension; ++k) {
      const Index reach = std::max<Index>(2, std::llround(reachOf(port, grid) / grid.spacing[k]));
      const BoxFace::Kind side = faces_[2 * k].kind;
      if (k == axis) {
        port.vessel.first[k] -= port.facets[0].side < 0 ? reach - 1 : 0;
        port.vessel.cells[k] = reach;
      } else if (side == BoxFace::Kind::Periodic || side == BoxFace::Kind::Mirror) {
        port.vessel.first[k] = 0;
        port.vessel.cells[k] = grid.cells[k];
      } else {
        port.vessel.first[k] -= reach;
        port.vessel.cells[k] += 2 * reach;
      }
    }
  }
  partVessels();
  for (int number = 0; number < static_cast<int>(ports_.size()); ++number) {
    const Port& port = ports_[number];
    if (port.vessel.size() > 0) {
      box_ = boundingBox(box_, port.vessel);
      measureVessel(number);
    } else if (port.flow.ends == Ends::Vessels && !port.facets.empty()) {
      plan.warnings.push_back(fmt::format(
          "The port \"{}\" is slanted, lies within the box or is close to another, so it was "
          "written without its vessel. It is fed with the seed's own state there, which draws the "
          "DSMC flow towards the solver's.",
          port.flow.name));
    }
  }
}

/// Cuts vessels that meet back to a layer of solid midway between their mouths.
void GasDomain::partVessels() {
  for (Port& a : ports_) {
    for (Port& b : ports_) {
      const Piece around = {{a.vessel.first[0] - 1, a.vessel.first[1] - 1, a.vessel.first[2] - 1},
                            {a.vessel.cells[0] + 2, a.vessel.cells[1] + 2, a.vessel.cells[2] + 2}};
      if (&a >= &b || a.vessel.size() == 0 || overlap(around, b.vessel).size() == 0) {
        continue;
      }
      const std::array<Piece, 2> mouths = {mouthOf(a), mouthOf(b)};
      const auto gapAt = [&](int k) {
        return mouths[1 - k % 2].first[k / 2] - endOf(mouths[k % 2], k / 2);
      };
      int widest = 0;
      for (int k = 1; k < 2 * seed().dimension; ++k) {
        widest = gapAt(k) > gapAt(widest) ? k : widest;
      }
      const int axis = widest / 2;
      // Each keeps a cell beside its mouth. Across a joint, the two would meet again.
      if (gapAt(widest) < 3 || faces_[2 * axis].kind == BoxFace::Kind::Periodic) {
        a.vessel = b.vessel = {};
        continue;
      }
      const Index middle = endOf(mouths[widest % 2], axis) + gapAt(widest) / 2;
      Piece& low = (widest % 2 == 0 ? a : b).vessel;
      Piece& high = (widest % 2 == 0 ? b : a).vessel;
      keepBetween(low, axis, low.first[axis], middle);
      keepBetween(high, axis, middle + 1, endOf(high, axis));
    }
  }
}

void GasDomain::measureVessel(int number) {
  const Grid& grid = seed();
  Port& port = ports_[number];
  const Facet& mouth = port.facets[0];
  double area = 0;
  bool spreads = false;
  for (int k = 0; k < grid.dimension; ++k) {
    const BoxFace::Kind side = faces_[2 * k].kind;
    const bool bounded = side == BoxFace::Kind::Periodic || side == BoxFace::Kind::Mirror;
    const int faces = k == mouth.axis ? 1 : bounded ? 0 : 2;
    spreads = spreads || faces == 2;
    area += faces * static_cast<double>(port.vessel.size()) * grid.cellVolume() /
            (static_cast<double>(port.vessel.cells[k]) * grid.spacing[k]);
  }
  port.vesselCells = static_cast<double>(port.vessel.size());
  Piece first = port.vessel;
  first.first[mouth.axis] = mouth.cell[mouth.axis] + mouth.side;
  first.cells[mouth.axis] = 1;
  forEachCell(first,
              [&](const Cell& cell) { port.vesselCells -= regionOf(cell) == kSolid ? 1 : 0; });

  const PortFlow& flow = port.flow;
  const Gas& gas = field_.flow.setup.gas;
  if (!isVacuum(flow.pressure, field_.flow.setup)) {
    const double reach = reachOf(port, grid) * (spreads ? 1 : kSolversReach.at(grid.dimension - 2));
    const double gain = reach / (reach + 2 * gas.meanFreePath(flow.pressure, flow.temperature));
    const double speed =
        flow.massFlowRate * gas.gasConstant() * flow.temperature / (flow.pressure * area);
    // A jet does not fill its vessel's faces, and must not empty them either.
    const double fastest = (spreads ? 0.2 : 0.4) * gas.thermalSpeed(flow.temperature);
    port.drift = std::clamp(gain * speed, -fastest, fastest);
    port.stream[mouth.axis] = spreads ? 0 : -mouth.side * std::clamp(speed, -fastest, fastest);
  }
}

int GasDomain::vesselAt(const Cell& cell) const {
  const auto found = std::find_if(ports_.begin(), ports_.end(),
                                  [&](const Port& port) { return holds(port.vessel, cell); });
  return found != ports_.end() ? static_cast<int>(found - ports_.begin()) : -1;
}

}  // namespace elbm::dsmc
