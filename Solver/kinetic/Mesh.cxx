#include "kinetic/Mesh.h"

namespace elbm::kinetic {

Mesh::Mesh(Edges edges, const std::function<bool(const Vector3&)>& isSolid)
    : edges_(std::move(edges)) {
  for (int a = 0; a < 3; ++a) {
    box_.cells[a] = edges_[a].empty() ? 1 : static_cast<Index>(edges_[a].size()) - 1;
    if (!edges_[a].empty()) {
      axes_.push_back(a);
    }
  }
  numbers_.assign(box_.size(), -1);
  const Cell& size = box_.cells;
  for (Index k = 0; k < box_.size(); ++k) {
    const Cell at = {k / size[2] / size[1], k / size[2] % size[1], k % size[2]};
    const Index index = box_.index(at);
    Vector3 centre{};
    for (const int a : axes_) {
      centre[a] = (edges_[a][at[a]] + edges_[a][at[a] + 1]) / 2;
    }
    if (!isSolid || !isSolid(centre)) {
      numbers_[index] = cells();
      places_.push_back(index);
    }
  }
}

Index Mesh::cellAt(const Cell& place) const {
  for (int a = 0; a < 3; ++a) {
    if (place[a] < 0 || place[a] >= box_.cells[a]) {
      return -1;
    }
  }
  return numbers_[box_.index(place)];
}

Index Mesh::neighbour(Index cell, int slot, int side) const {
  Cell next = place(cell);
  next[axes_[slot]] += side;
  return cellAt(next);
}

double Mesh::volume(const Cell& place) const {
  double product = 1;
  for (int slot = 0; slot < slots(); ++slot) {
    product *= width(place, slot);
  }
  return product;
}

Vector3 Mesh::position(const Cell& place, int node) const {
  Vector3 point{};
  for (int slot = 0; slot < slots(); ++slot) {
    const int a = axes_[slot];
    const double share = 0.5 + ((node >> slot & 1) - 0.5) / kRoot3;
    point[a] = edges_[a][place[a]] + share * width(place, slot);
  }
  return point;
}

Vector3 Mesh::facePosition(const Cell& place, int node, int slot, int side) const {
  Vector3 point = position(place, node);
  const int a = axes_[slot];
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
