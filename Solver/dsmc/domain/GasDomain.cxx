#include "dsmc/domain/GasDomain.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geometry/Turn.h"
#include "problem/Errors.h"
#include "request/Grids.h"
#include "system/Memory.h"

namespace elbm::dsmc {
namespace {

/// The boundary stays this far from every centre, so that no element is without area.
constexpr double kLeastDepth = 0.02;

std::vector<unsigned char> wholeMask(const SeedField& field) {
  const Flow& flow = field.flow;
  return Fetch(flow.owned, Piece::whole(flow.grid), field.ranks).array(flow.solid, flow.piece);
}

bool anyRankHas(const float* array, const SeedField& field) {
  return field.ranks.greatest(array != nullptr ? 1 : 0) > 0;
}

/// How far a cell's centre lies beyond a port's plane, in metres.
double heightAbove(const PortFlow& port, const Grid& grid, const Cell& cell) {
  double height = 0;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    height += (grid.offset(cell)[axis] - port.centre[axis]) * port.normal[axis];
  }
  return height;
}

}  // namespace

bool GasDomain::hasTrueWalls(const SeedField& field, const Plan& plan) {
  const Setup& setup = field.flow.setup;
  if (setup.shape == Shape::Tube || anyRankHas(field.walls.level, field)) {
    return true;
  }
  // A staircase scatters diffusely much as its slope does, but mirrors as a rough wall.
  return setup.shape == Shape::Input && plan.accommodation < 1 &&
         hasSteps({field.flow.grid, wholeMask(field).data()});
}

bool GasDomain::isNeeded(const SeedField& field, const Plan& plan) {
  const WallArrays& walls = field.walls;
  return field.flow.setup.ported ||
         std::any_of(plan.faces.begin(), plan.faces.end(),
                     [](const BoxFace& face) { return face.kind == BoxFace::Kind::Vessel; }) ||
         anyRankHas(walls.accommodation, field) || anyRankHas(walls.temperature, field) ||
         anyRankHas(walls.velocity, field) || hasTrueWalls(field, plan);
}

GasDomain::GasDomain(const SeedField& field, Plan& plan)
    : field_(field), faces_(plan.faces), box_(Piece::whole(seed())) {
  constexpr double kBytesPerCell = 40;
  requireMemory(kBytesPerCell * static_cast<double>(seed().size()),
                fmt::format("The walls of Input's {} cells", seed().size()),
                "Solve a smaller or a coarser sample.", field.ranks);
  fetchWalls();
  listPorts();
  addVessels(plan);

  const Setup& setup = field.flow.setup;
  const int axis = setup.axis;
  turnField(turnedSolid_ = solid_, seed().cells, axis);
  turnField(turnedLevels_, seed().cells, axis);
  turned_ = {turned(seed(), axis), turnedSolid_.data(),
             faces_[2 * axis].kind != BoxFace::Kind::Periodic, setup.sides};
  if (setup.ported) {
    std::array<bool, 6>& opened = turned_.portFaces.emplace();
    for (const Port& port : ports_) {
      for (int k = 0; k < 6; ++k) {
        opened[k] = opened[k] || port.flow.normal[k / 2] == k % 2 * 2 - 1;
      }
    }
  }
  if (setup.shape == Shape::Input && longestEdge(seed()) < 1.001 * shortestEdge(seed())) {
    planes_.emplace(turned_, turnedLevels_);
  }

  for (int k = 0; k < 2 * seed().dimension; ++k) {
    BoxFace& face = plan.faces[k];
    if (face.kind != BoxFace::Kind::Periodic && face.kind != BoxFace::Kind::Mirror) {
      face = {face.axis, face.high, BoxFace::Kind::Mirror};  // which no particle reaches
      box_.first[face.axis] -= face.high ? 0 : 1;
      ++box_.cells[face.axis];
    }
    const Index first = box_.first[face.axis];
    plan.padding[k] =
        plan.split[face.axis] *
        (face.high ? first + box_.cells[face.axis] - seed().cells[face.axis] : -first);
  }
}

void GasDomain::fetchWalls() {
  const Flow& flow = field_.flow;
  const WallArrays& walls = field_.walls;
  solid_ = wholeMask(field_);
  const Fetch fetch(flow.owned, Piece::whole(seed()), field_.ranks);
  sites_ = fetch.values([&](const Cell& place) {
    const Index cell = flow.piece.index(place);
    const bool own = !flow.isGas(cell) && flow.setup.shape != Shape::Tube;
    const auto value = [&](const double* ofSolid, const float* ofBox, Index k) {
      return own ? static_cast<float>(ofSolid[k]) : ofBox != nullptr ? ofBox[k] : NAN;
    };
    return Site{value(flow.temperature, walls.temperature, cell),
                {value(flow.velocity, walls.velocity, 3 * cell),
                 value(flow.velocity, walls.velocity, 3 * cell + 1),
                 value(flow.velocity, walls.velocity, 3 * cell + 2)},
                walls.accommodation != nullptr ? walls.accommodation[cell] : NAN,
                static_cast<unsigned char>(walls.port != nullptr ? walls.port[cell] : 0)};
  });
  if (anyRankHas(walls.level, field_)) {
    turnedLevels_ = fetch.array(walls.level, flow.piece);
  }
}

void GasDomain::listPorts() {
  const Flow& flow = field_.flow;
  const std::vector<PortFlow> solved =
      flow.ports != nullptr ? *flow.ports : std::vector<PortFlow>();
  for (std::size_t k = 0; flow.setup.ported && k < solved.size(); ++k) {
    ports_.push_back({solved[k]});
  }
  for (const BoxFace& face : faces_) {
    if (!face.open()) {
      continue;
    }
    PortFlow end = {face.name(), 0, face.pressure, face.temperature};
    end.ends = face.kind == BoxFace::Kind::Vessel      ? Ends::Vessels
               : face.kind == BoxFace::Kind::Reservoir ? Ends::Reservoir
                                                       : Ends::Developed;
    end.centre[face.axis] = face.high ? seed().extent(face.axis) : 0;
    end.normal[face.axis] = face.high ? 1 : -1;
    for (const PortFlow& port : solved) {
      if (port.normal == end.normal) {
        end.name = port.name;
        end.massFlowRate = port.massFlowRate;
      }
    }
    ports_.push_back({end});
  }
  const Piece device = Piece::whole(seed());
  forEachPlace(seed(), [&](const Cell& cell, Index index) {
    for (int k = 0; k < 2 * seed().dimension && solid_[index] == 0; ++k) {
      const Facet facet = {cell, k / 2, k % 2 * 2 - 1};
      const Cell beyond = moved(cell, facet.axis, facet.side);
      if (holds(device, beyond) && solid_[device.index(beyond)] == 0) {
        continue;
      }
      if (const int number = portAt(facet); number >= 0) {
        ports_[number].facets.push_back(facet);
        ports_[number].near = boundingBox(ports_[number].near, {cell, {1, 1, 1}});
      }
    }
  });
  if (flow.setup.ported &&
      (ports_.empty() || std::any_of(ports_.begin(), ports_.end(),
                                     [](const Port& port) { return port.facets.empty(); }))) {
    throw InputError(
        "Input was solved with Ports, and its cell array Port does not show them all. Keep all the "
        "arrays of the result.");
  }
  for (Port& port : ports_) {
    port.near = grown(port.near, 1, device);
    port.cells = field_.fetch(port.near, {0, port.near.size()});
  }
}

/// The port whose plane passes through a facet of one of its cells, or -1.
int GasDomain::portAt(const Facet& facet) const {
  const double rounding = 1e-3 * seed().spacing[facet.axis];
  const auto opens = [&](int number) {
    if (number < 0 || number >= static_cast<int>(ports_.size())) {
      return false;
    }
    const PortFlow& port = ports_[number].flow;
    return facet.side * port.normal[facet.axis] > 1e-3 &&
           heightAbove(port, seed(), facet.cell) < rounding &&
           heightAbove(port, seed(), moved(facet.cell, facet.axis, facet.side)) > -rounding;
  };
  if (!field_.flow.setup.ported) {
    return opens(0) ? 0 : opens(1) ? 1 : -1;
  }
  const auto marked = [&](const Cell& cell) {
    return holds(Piece::whole(seed()), cell) ? sites_[seed().index(cell)].port - 1 : -1;
  };
  if (const int own = marked(facet.cell); own < 0 || opens(own)) {
    return own;
  }
  for (int k = 0; k < 6; ++k) {  // a cell in a corner between two ports is marked with one
    if (const int other = marked(moved(facet.cell, k / 2, k % 2 * 2 - 1)); opens(other)) {
      return other;
    }
  }
  return -1;
}

Cell GasDomain::within(Cell cell) const {
  for (int axis = 0; axis < seed().dimension; ++axis) {
    const Index count = seed().cells[axis];
    if (faces_[2 * axis].kind == BoxFace::Kind::Periodic) {
      cell[axis] = (cell[axis] % count + count) % count;
    } else if (faces_[2 * axis].kind == BoxFace::Kind::Mirror) {
      cell[axis] = std::clamp<Index>(cell[axis], 0, count - 1);
    }
  }
  return cell;
}

int GasDomain::regionOf(const Cell& cell) const {
  const Piece device = Piece::whole(seed());
  if (holds(device, cell)) {
    return solid_[device.index(cell)] != 0 ? kSolid : kDevice;
  }
  const int number = vesselAt(cell);
  if (number < 0) {
    return kSolid;
  }
  // Where a vessel meets other gas than its port's, its first cell is the wall between them.
  const Facet& mouth = ports_[number].facets[0];
  const Facet facing = {moved(cell, mouth.axis, -mouth.side), mouth.axis, mouth.side};
  const bool walled = holds(device, facing.cell) && solid_[device.index(facing.cell)] == 0 &&
                      portAt(facing) != number;
  return walled ? kSolid : number;
}

Crossing GasDomain::crossing(Facet facet) const {
  facet.cell = within(facet.cell);
  const Cell beyond = within(moved(facet.cell, facet.axis, facet.side));
  Crossing found;
  found.normal[facet.axis] = -facet.side;
  const int region = regionOf(facet.cell);
  if (region != kDevice) {
    const Port& port = ports_[region];
    const double temperature = port.flow.temperature;
    found.covering = {-1, field_.flow.setup.accommodation, {0, temperature}};
    if (holds(Piece::whole(seed()), beyond)) {
      found.covering = wallAt(facet, beyond);
    } else if (!holds(port.vessel, beyond) && facet.side * port.flow.normal[facet.axis] >= 0) {
      found.covering.port = region;
      found.covering.gas.numberDensity = port.flow.pressure / (kBoltzmann * temperature);
      found.covering.gas.velocity[facet.axis] = -facet.side * port.drift;
    }
  } else if (const int number = portAt(facet); number >= 0) {
    open(number, facet, found);
  } else {
    found.covering = wallAt(facet, beyond);
    if (stepped_.count(facet.cell) + stepped_.count(beyond) == 0) {
      placeWall(facet, found);
    }
  }
  found.depth = std::clamp(found.depth, kLeastDepth, 1 - kLeastDepth);
  return found;
}

Covering GasDomain::wallAt(const Facet& facet, const Cell& beyond) const {
  const Setup& setup = field_.flow.setup;
  const bool ofBox = !holds(Piece::whole(seed()), beyond);
  const Site& site = sites_[seed().index(ofBox ? facet.cell : beyond)];
  const auto given = [](float value, double otherwise) {
    return std::isnan(value) ? otherwise : value;
  };
  Covering wall = {-1,
                   given(site.accommodation, setup.accommodation),
                   {0, given(site.temperature, drivenTemperature(setup, seed(), beyond))}};
  const BoxFace& face = faces_[2 * facet.axis + (facet.side + 1) / 2];
  for (int axis = 0; axis < 3; ++axis) {
    wall.gas.velocity[axis] = given(site.velocity[axis], ofBox ? face.velocity[axis] : 0);
  }
  return wall;
}

void GasDomain::placeWall(const Facet& facet, Crossing& crossing) const {
  const Setup& setup = field_.flow.setup;
  if (setup.shape == Shape::Tube) {
    const double radius = seed().extent(1) / 2;
    Vector3 point = seed().offset(facet.cell);
    point = {0, point[1] - radius, point[2] - radius};
    const double across = point[3 - std::max(facet.axis, 1)];
    const double wall = facet.side * std::sqrt(std::max(radius * radius - across * across, 0.0));
    crossing.depth = facet.side * (wall - point[facet.axis]) / seed().spacing[facet.axis];
    point[facet.axis] = wall;
    crossing.normal = {0, -point[1] / radius, -point[2] / radius};
    crossing.plane = false;
    return;
  }
  const int axis = setup.axis;
  const Facet own = {turned(facet.cell, axis), turned(std::array{0, 1, 2}, axis)[facet.axis],
                     facet.side};
  if (const std::optional<WallPlane> wall = planes_ ? planes_->at(own) : std::nullopt) {
    crossing.normal = turned(wall->normal, axis);
    const double cosine = std::abs(crossing.normal[facet.axis]);
    crossing.depth += wall->depth / std::max(cosine, 1e-3);
    crossing.plane = cosine > 1 - 1e-9;
  } else {
    crossing.depth += standoutOf(turned_, turnedLevels_, own).value_or(0);
  }
}

void GasDomain::open(int number, const Facet& facet, Crossing& crossing) const {
  const Port& port = ports_[number];
  const PortFlow& flow = port.flow;
  crossing.normal = {-flow.normal[0], -flow.normal[1], -flow.normal[2]};
  crossing.depth = -heightAbove(flow, seed(), facet.cell) /
                   (std::abs(flow.normal[facet.axis]) * seed().spacing[facet.axis]);
  crossing.covering = {
      number, 1, {flow.pressure / (kBoltzmann * flow.temperature), flow.temperature}};
  if (flow.ends != Ends::Reservoir && !isVacuum(flow.pressure, field_.flow.setup)) {
    const Cell before = moved(facet.cell, facet.axis, -facet.side);
    crossing.covering.gas =
        inflowBeyond(field_, port.cells[port.near.index(facet.cell)],
                     holds(port.near, before) ? port.cells[port.near.index(before)] : SeedCell(),
                     crossing.depth, crossing.normal);
  }
}

}  // namespace elbm::dsmc
