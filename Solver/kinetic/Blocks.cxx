#include "kinetic/Blocks.h"

#include <algorithm>

namespace elbm::kinetic {

void Blocks::divide(const Mesh& mesh, double widest) {
  for (int a = 0; a < 3; ++a) {
    const std::vector<double>& fine = mesh.edges()[a];
    owners_[a] = {0};
    edges_[a] = {0};
    for (std::size_t i = 1; i + 1 < fine.size(); ++i) {
      if (fine[i + 1] - edges_[a].back() > widest) {
        edges_[a].push_back(fine[i]);
      }
      owners_[a].push_back(static_cast<Index>(edges_[a].size()) - 1);
    }
    box_.cells[a] = static_cast<Index>(edges_[a].size());
    edges_[a].push_back(fine.empty() ? 0 : fine.back());
  }
}

double Blocks::boxFor(const Mesh& mesh, double widest) {
  Blocks blocks;
  blocks.divide(mesh, widest);
  return static_cast<double>(blocks.box_.size());
}

Blocks::Blocks(const Mesh& mesh, double widest) : mesh_(&mesh) {
  divide(mesh, widest);
  std::vector<double> gas(box_.size());
  for (Index cell = 0; cell < mesh.cells(); ++cell) {
    const Cell& place = mesh.place(cell);
    gas[box_.index({owners_[0][place[0]], owners_[1][place[1]], owners_[2][place[2]]})] = 1;
  }
  mesh.ranks().greatest(gas.data(), box_.size());
  for (Index index = 0; index < box_.size(); ++index) {
    numbers_.push_back(gas[index] > 0 ? count() : -1);
    if (gas[index] > 0) {
      places_.push_back(box_.cell(index));
    }
  }
}

Index Blocks::neighbour(Index block, int slot, int side) const {
  Cell place = places_[block];
  const int a = mesh_->axis(slot);
  place[a] = (place[a] + side + box_.cells[a]) % box_.cells[a];
  return numbers_[box_.index(place)];
}

double Blocks::section() const {
  return static_cast<double>(count()) /
         static_cast<double>(*std::max_element(box_.cells.begin(), box_.cells.end()));
}

Index Blocks::blockAt(const Cell& place) const {
  return numbers_[box_.index({owners_[0][place[0]], owners_[1][place[1]], owners_[2][place[2]]})];
}

double Blocks::width(const Cell& place, int slot) const {
  const int a = mesh_->axis(slot);
  return edges_[a][owners_[a][place[a]] + 1] - edges_[a][owners_[a][place[a]]];
}

Blocks::Basis Blocks::basis(const Cell& place, const Vector3& point, int derivative) const {
  Basis values(mesh_->nodesPerCell());
  values[0] = 1;
  for (int slot = 0; slot < mesh_->slots(); ++slot) {
    const int a = mesh_->axis(slot);
    const double slope = 2 / width(place, slot);
    const double linear = (point[a] - edges_[a][owners_[a][place[a]]]) * slope - 1;
    for (int k = 0; k < 1 << slot; ++k) {
      values[k | 1 << slot] = values[k] * (slot == derivative ? slope : linear);
      values[k] = slot == derivative ? 0 : values[k];
    }
  }
  return values;
}

}  // namespace elbm::kinetic
