#include "kinetic/mesh/Mesh.h"

#include <cmath>

namespace elbm::kinetic {
namespace {

/// The places that gasPerLayer tests. It only balances the ranks and forecasts memory, which must
/// stay quick on a mesh too large to build.
constexpr Index kSample = 1000000;

std::vector<int> axesOf(const Edges& edges) {
  ELBM_ASSERT(edges[1].size() >= 2);  // so the dims are consecutive axes, from x or from y
  std::vector<int> axes;
  for (int a = 0; a < 3; ++a) {
    if (!edges[a].empty()) {
      axes.push_back(a);
    }
  }
  return axes;
}

Cell shapeOf(const Edges& edges) {
  Cell shape = {1, 1, 1};
  for (const int a : axesOf(edges)) {
    shape[a] = static_cast<Index>(edges[a].size()) - 1;
  }
  return shape;
}

bool gasAt(const Edges& edges, const SolidTest& isSolid, const Cell& place) {
  Vector3 centre{};
  for (int a = 0; a < 3; ++a) {
    centre[a] = edges[a].empty() ? 0 : (edges[a][place[a]] + edges[a][place[a] + 1]) / 2;
  }
  return !isSolid || !isSolid(centre);
}

}  // namespace

std::vector<double> gasPerLayer(const Edges& edges, const SolidTest& isSolid) {
  const Cell shape = shapeOf(edges);
  const int axis = axesOf(edges)[0];
  const Index size = shape[0] * shape[1] * shape[2] / shape[axis];
  const Index looks = std::min(size, kSample / shape[axis]);
  const double stride = static_cast<double>(size) / static_cast<double>(std::max<Index>(looks, 1));
  std::vector<double> gas(shape[axis], static_cast<double>(size));
  double phase = 0;  // steps by the golden ratio, so that the sample follows no pattern of solids
  for (Index layer = 0; layer < shape[axis]; ++layer) {
    for (Index k = 0; k < looks; ++k) {
      phase += phase < 0.381966 ? 0.618033989 : -0.381966;
      const auto number = static_cast<Index>((static_cast<double>(k) + phase) * stride);
      if (!gasAt(edges, isSolid, placeInLayer(shape, axis, layer, std::min(number, size - 1)))) {
        gas[layer] -= stride;
      }
    }
  }
  return gas;
}

Mesh::Mesh(Edges edges, Slabs slabs)
    : edges_(std::move(edges)),
      axes_(axesOf(edges_)),
      shape_(shapeOf(edges_)),
      layerSize_(shape_[0] * shape_[1] * shape_[2] / shape_[axis(0)]),
      slabs_(std::move(slabs)),
      halo_(slabs_, 1) {}

Mesh::Mesh(const Edges& edges, const SolidTest& isSolid, Ranks& ranks, bool joined)
    : Mesh(edges, Slabs(ranks, slabsFor(gasPerLayer(edges, isSolid), ranks.count()), joined)) {
  isSolid_ = isSolid;
  number([&](const Cell& place) { return gasAt(edges_, isSolid_, place); });
}

Mesh Mesh::widened(Index reach) const {
  Mesh wide = *this;
  wide.halo_ = Halo(slabs_, reach);
  wide.number([&](const Cell& place) { return isGas(place); });
  return wide;
}

Mesh Mesh::coarsened(Edges edges, const std::function<Cell(const Cell&)>& parentOf) const {
  const int a = axis(0);
  const auto layerOf = [&](Index layer) {
    return layer < shape_[a] ? parentOf(placeInLayer(shape_, a, layer, 0))[a] : shapeOf(edges)[a];
  };
  std::vector<Span> spans(ranks().count());
  for (int rank = 0; rank < ranks().count(); ++rank) {
    spans[rank] = {layerOf(slabs_.of(rank).first), layerOf(slabs_.of(rank).end)};
  }
  Mesh mesh(std::move(edges), Slabs(ranks(), std::move(spans), slabs_.joined()));
  std::vector<Span> layers(mesh.shape_[a]);
  Index count = 0;
  for (const Index layer : mesh.halo_.layers()) {
    layers[layer] = {count, count + mesh.layerSize_};
    count += mesh.layerSize_;
  }
  std::vector<double> gas(count);
  const auto gasIn = [&](const Cell& place) -> double& {
    return gas[layers[place[a]].first + mesh.numberInLayer(place)];
  };
  for (Index cell = 0; cell < cells_; ++cell) {
    gasIn(parentOf(place(cell))) = 1;
  }
  mesh.halo_.fill(layers, gas.data(), 1);
  mesh.number([&](const Cell& place) { return gasIn(place) > 0; });
  return mesh;
}

void Mesh::number(const std::function<bool(const Cell&)>& hasGas) {
  places_.clear();
  numbers_.clear();
  layerCells_.assign(slabs_.layers(), {});
  layerStarts_.assign(slabs_.layers(), -1);
  for (const bool own : {true, false}) {
    cells_ = cellsWithGhosts();
    for (const Index layer : halo_.layers()) {
      if (slabs_.own().holds(layer) == own) {
        layerStarts_[layer] = static_cast<Index>(numbers_.size());
        layerCells_[layer].first = cellsWithGhosts();
        forEachPlace(layer, [&](const Cell& place) {
          numbers_.push_back(hasGas(place) ? cellsWithGhosts() : -1);
          if (numbers_.back() >= 0) {
            places_.push_back(place);
          }
        });
        layerCells_[layer].end = cellsWithGhosts();
      }
    }
  }
  cellsOnAllRanks_ = static_cast<Index>(ranks().sum(static_cast<double>(cells_)));
}

bool Mesh::inBox(const Cell& place) const {
  return place[0] >= 0 && place[0] < shape_[0] && place[1] >= 0 && place[1] < shape_[1] &&
         place[2] >= 0 && place[2] < shape_[2];
}

Index Mesh::cellAt(const Cell& place) const {
  const Index start = inBox(place) ? layerStarts_[place[axis(0)]] : -1;
  return start < 0 ? -1 : numbers_[start + numberInLayer(place)];
}

bool Mesh::isGas(const Cell& place) const {
  return inBox(place) &&
         (layerStarts_[place[axis(0)]] >= 0 ? cellAt(place) >= 0 : gasAt(edges_, isSolid_, place));
}

Index Mesh::neighbour(Index cell, int dim, int side) const {
  Cell next = place(cell);
  next[axes_[dim]] += side;
  return cellAt(next);
}

double Mesh::volume(const Cell& place) const {
  double product = 1;
  for (int dim = 0; dim < dims(); ++dim) {
    product *= width(place, dim);
  }
  return product;
}

Vector3 Mesh::position(const Cell& place, int node) const {
  Vector3 point{};
  for (int dim = 0; dim < dims(); ++dim) {
    const int a = axes_[dim];
    const double share = 0.5 + ((node >> dim & 1) - 0.5) / kRoot3;
    point[a] = edges_[a][place[a]] + share * width(place, dim);
  }
  return point;
}

Vector3 Mesh::facePosition(const Cell& place, int node, int dim, int side) const {
  Vector3 point = position(place, node);
  const int a = axes_[dim];
  point[a] = edges_[a][place[a] + (side > 0 ? 1 : 0)];
  return point;
}

std::vector<double> evenEdges(double length, Index cells) {
  std::vector<double> edges(cells + 1);
  for (Index i = 0; i <= cells; ++i) {
    edges[i] = length * (static_cast<double>(i) / static_cast<double>(cells));
  }
  return edges;
}

}  // namespace elbm::kinetic
