#include "kinetic/Synthetic.h"

#include <Eigen/SparseLU>
#include <map>

#include "kinetic/Fluxes.h"

namespace elbm::kinetic {
namespace {

using Basis = Blocks::Basis;

/// Gathers the matrix as sums of (product of two bases) x (matrix over the invariants).
class Assembly {
public:
  Assembly(const Domain& domain, const Blocks& blocks, const Background& states, Monitor& monitor)
      : domain_(domain), mesh_(domain.mesh()), blocks_(blocks), states_(states), fluxes_(domain) {
    for (Index cell = 0; cell < mesh_.cells(); ++cell) {
      if (cell % 4096 == 0) {
        monitor.checkIn(0);
      }
      addVolume(cell);
      for (int slot = 0; slot < mesh_.slots(); ++slot) {
        if (const Index next = mesh_.neighbour(cell, slot, 1);
            next >= 0 && blocks.blockAt(mesh_.place(cell)) != blocks.blockAt(mesh_.place(next))) {
          addInterface({cell, next}, slot);
        }
      }
    }
    for (const Face& face : domain.faces()) {
      if (face.closure != Closure::Periodic) {
        addBoundary(face);
      } else if (face.side > 0) {
        addInterface({face.cell, face.source}, face.slot);
      }
    }
  }

  Eigen::SparseMatrix<double> matrix(const std::vector<int>& fields) const {
    const auto count = static_cast<Index>(fields.size());
    const Index size = mesh_.nodesPerCell() * count;
    const int links = 1 + 2 * mesh_.slots();
    Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(size * size, blocks_.count() * links);
    for (const auto& [key, terms] : couplings_) {
      auto sum = sums.col(key[0] * links + key[1]).reshaped(size, size);
      for (const auto& [coefficients, products] : terms) {
        const Eigen::MatrixXd chosen = (*coefficients)(fields, fields);
        for (Index k = 0; k < products.size(); ++k) {
          sum.block(k % products.rows() * count, k / products.rows() * count, count, count) +=
              products(k) * chosen;
        }
      }
    }
    mesh_.ranks().sum(sums.data(), sums.size());
    std::vector<Eigen::Triplet<double>> entries;
    for (Index column = 0; column < sums.cols(); ++column) {
      const Index block = column / links;
      const int link = static_cast<int>(column % links) - 1;
      const Index other = link < 0 ? block : blocks_.neighbour(block, link / 2, link % 2 * 2 - 1);
      for (Index k = 0; !sums.col(column).isZero(0) && k < sums.rows(); ++k) {
        entries.emplace_back(block * size + k % size, other * size + k / size, sums(k, column));
      }
    }
    Eigen::SparseMatrix<double> result(blocks_.count() * size, blocks_.count() * size);
    result.setFromTriplets(entries.begin(), entries.end());
    return result;
  }

private:
  using Products = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, 8, 8>;
  using Terms = std::map<const Fluxes::Matrix*, Products>;

  static void add(Terms& terms, const Fluxes::Matrix& coefficients, double weight,
                  const Basis& test, const Basis& trial) {
    Products& products = terms[&coefficients];
    if (products.size() == 0) {
      products.setZero(test.size(), test.size());
    }
    products.noalias() += (weight * test).lazyProduct(trial.transpose());
  }

  /// The relaxation time. Beyond a gap's length it is walls, not collisions, that end a flight.
  double tau(Index cell) const { return 1 / (1 + states_(kRate, cell)); }

  void addVolume(Index cell) {
    const Cell place = mesh_.place(cell);
    Terms& terms = couplings_[{blocks_.blockAt(place), 0}];
    const double weight = mesh_.volume(place) / mesh_.nodesPerCell();
    const double viscous = weight * tau(cell);
    for (int node = 0; node < mesh_.nodesPerCell(); ++node) {
      const Vector3 point = mesh_.position(place, node);
      const Basis value = blocks_.basis(place, point);
      std::array<Basis, 3> slopes;
      for (int a = 0; a < mesh_.slots(); ++a) {
        slopes[a] = blocks_.basis(place, point, a);
      }
      add(terms, fluxes_.leak, weight, value, value);
      for (int a = 0; a < mesh_.slots(); ++a) {
        add(terms, fluxes_.euler[a], -weight, slopes[a], value);
        add(terms, fluxes_.carried, weight * states_(mesh_.axis(a), cell), value, slopes[a]);
        for (int b = 0; b < mesh_.slots(); ++b) {
          add(terms, fluxes_.viscous[a][b], viscous, slopes[a], slopes[b]);
        }
      }
    }
  }

  /// Kinetic upwinding, and the viscous flux by the non-symmetric interior penalty method, which is
  /// stable whatever sliver of a block is gas.
  void addInterface(const std::array<Index, 2>& cells, int slot) {
    const std::array<Cell, 2> places = {mesh_.place(cells[0]), mesh_.place(cells[1])};
    const std::array<Index, 2> pair = {blocks_.blockAt(places[0]), blocks_.blockAt(places[1])};
    const double weight =
        mesh_.volume(places[0]) / mesh_.width(places[0], slot) / mesh_.nodesPerFace();
    const double meanTau = (tau(cells[0]) + tau(cells[1])) / 2;
    const double penalty =
        meanTau / std::min(blocks_.width(places[0], slot), blocks_.width(places[1], slot));
    for (int node = 0; node < mesh_.nodesPerFace(); ++node) {
      const auto basis = [&](int i, int derivative) {
        return blocks_.basis(
            places[i], mesh_.facePosition(places[i], nodeBehind(node, slot, 1), slot, 1 - 2 * i),
            derivative);
      };
      const auto jump = [&](int i) -> Basis { return (1 - 2 * i) * basis(i, -1); };
      for (int i = 0; i < 2; ++i) {
        for (int j = 0; j < 2; ++j) {
          Terms& terms = couplings_[{pair[i], i == j ? 0 : 1 + 2 * slot + j}];
          add(terms, fluxes_.leaving[slot][1 - j], weight, jump(i), jump(j));
          add(terms, fluxes_.viscous[slot][slot], weight * penalty, jump(i), jump(j));
          for (int b = 0; b < mesh_.slots(); ++b) {
            add(terms, fluxes_.viscous[slot][b], -weight * meanTau / 2, jump(i), basis(j, b));
            add(terms, fluxes_.viscous[b][slot], weight * meanTau / 2, basis(i, b), jump(j));
          }
        }
      }
    }
  }

  void addBoundary(const Face& face) {
    const Cell place = mesh_.place(face.cell);
    Terms& terms = couplings_[{blocks_.blockAt(place), 0}];
    const double weight =
        mesh_.volume(place) / mesh_.width(place, face.slot) / mesh_.nodesPerFace();
    const Fluxes::Matrix& lost =
        fluxes_.lost[face.slot][face.side > 0 ? 1 : 0][static_cast<std::size_t>(face.closure)];
    for (int node = 0; node < mesh_.nodesPerFace(); ++node) {
      const Basis value = blocks_.basis(
          place, mesh_.facePosition(place, nodeBehind(node, face.slot, 1), face.slot, face.side));
      add(terms, lost, weight, value, value);
    }
  }

  const Domain& domain_;
  const Mesh& mesh_;
  const Blocks& blocks_;
  const Background& states_;
  const Fluxes fluxes_;
  std::map<std::array<Index, 2>, Terms> couplings_;
};

std::vector<int> slowFields(const Task& task) {
  std::vector<int> fields;
  for (int k = 0; k < 5; ++k) {
    if (task.set.conserves(k) && (!task.axial || k == 1 || !task.set.conserves(1))) {
      fields.push_back(k);
    }
  }
  return fields;
}

/// The finest blocks that factor as quickly as a few sweeps, or, where those would be many free
/// paths wide and leave slow errors behind, in a few seconds.
Blocks affordableBlocks(const Domain& domain, std::size_t fields) {
  const Mesh& mesh = domain.mesh();
  const double sweep =
      5.0 * static_cast<double>(mesh.cellsOnAllRanks() * mesh.nodesPerCell() * domain.set().size());
  const auto perBlock = static_cast<double>(mesh.nodesPerCell() * fields);
  for (double widest = mesh.width({}, 0) / 2;; widest *= 1.25) {
    if (Blocks::boxFor(mesh, widest) > 1e6) {
      continue;
    }
    Blocks blocks(mesh, widest);
    const double unknowns = perBlock * static_cast<double>(blocks.count());
    const double band = perBlock * blocks.section();
    const double budget = std::max(widest > 8 * domain.task().tau ? 4e9 : 1e8, 4 * sweep);
    if (blocks.count() == 1 || (unknowns * band * band < budget && unknowns * band < 3e7)) {
      return blocks;
    }
  }
}

}  // namespace

struct Synthetic::Factors : Eigen::SparseLU<Eigen::SparseMatrix<double>> {};

Synthetic::Synthetic(const Domain& domain, const Background& background, Monitor& monitor)
    : mesh_(domain.mesh()),
      fields_(slowFields(domain.task())),
      blocks_(affordableBlocks(domain, fields_.size())),
      factors_(std::make_unique<Factors>()) {
  factors_->compute(Assembly(domain, blocks_, background, monitor).matrix(fields_));
}

Synthetic::~Synthetic() = default;

template <class Visit>
void Synthetic::forEachNode(const Visit& visit) const {
  const int nodes = mesh_.nodesPerCell();
  for (Index cell = 0; cell < mesh_.cells(); ++cell) {
    const Cell place = mesh_.place(cell);
    const Index first = blocks_.blockAt(place) * nodes;
    const double weight = mesh_.volume(place) / nodes;
    for (int node = 0; node < nodes; ++node) {
      visit(cell * nodes + node, first, weight, blocks_.basis(place, mesh_.position(place, node)));
    }
  }
}

NodeInvariants Synthetic::errorFrom(const NodeInvariants& sources) const {
  NodeInvariants errors = NodeInvariants::Zero(5, sources.cols());
  if (factors_->info() != Eigen::Success) {
    return errors;
  }
  NodeInvariants coarse = NodeInvariants::Zero(5, blocks_.count() * mesh_.nodesPerCell());
  forEachNode([&](Index node, Index first, double weight, const Basis& basis) {
    for (Index k = 0; k < basis.size(); ++k) {
      coarse.col(first + k) += weight * basis[k] * sources.col(node);
    }
  });
  Eigen::MatrixXd chosen = coarse(fields_, Eigen::all);
  mesh_.ranks().sum(chosen.data(), chosen.size());
  chosen.reshaped() = Eigen::VectorXd(factors_->solve(Eigen::VectorXd(chosen.reshaped())));
  coarse.setZero();
  coarse(fields_, Eigen::all) = chosen;
  forEachNode([&](Index node, Index first, double /*weight*/, const Basis& basis) {
    for (Index k = 0; k < basis.size(); ++k) {
      errors.col(node) += basis[k] * coarse.col(first + k);
    }
  });
  return errors;
}

}  // namespace elbm::kinetic
