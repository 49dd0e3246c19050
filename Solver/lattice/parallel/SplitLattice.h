#pragma once

#include <optional>
#include <vector>

#include "lattice/Lattice.h"
#include "lattice/parallel/Subdomain.h"
#include "problem/Archive.h"

namespace elbm::lattice {

/// A node's density, less 1, and its momentum.
struct DensityAndMomentum {
  double excess = 0;
  Vector3 momentum{};
};
DensityAndMomentum densityAndMomentumAt(const Row& row, Index x, int dimension);

/// A lattice that the ranks share, each with a Subdomain. Nodes are those of the whole box. Rows
/// and gas nodes are this rank's own, and are numbered among those. The ranks must outlive it.
class SplitLattice {
public:
  /// Starts with every h zero.
  SplitLattice(const Box& box, int axis, Ranks& ranks, Monitor&& monitor = {});

  const Box& box() const { return box_; }
  const Subdomain& subdomain() const { return subdomain_; }
  Ranks& ranks() const { return ranks_; }
  int directions() const { return stencil::directions(box_.dimension); }
  /// The lattice of the subdomain's box, or null if that has no gas.
  const Lattice* local() const { return local_ ? &*local_ : nullptr; }

  int rowAxis() const { return rowAxis_; }
  Index rows() const { return static_cast<Index>(own_.parts.size()); }
  Index gasNodes() const { return own_.nodes; }
  Row row(Index number) { return rowOf(own_, number); }
  /// The number, in the whole box, of the line of nodes on which a row lies.
  Index lineOf(const Cell& node) const;

  /// Shows each of this rank's gas nodes, in their order, as the x-th of a row.
  void forEachNode(const std::function<void(const Row&, Index x)>& visit);

  void setTime(Index steps) {
    if (local_) {
      local_->setTime(steps);
    }
  }

  /// Sets every node, in the halos too.
  void fill(const std::function<Populations(const Cell&)>& populations);

  /// All ranks call these together. Each leaves the halos up to date.
  void advance(Index steps);
  void renewHalos();
  /// The same for other fields, no more of them than there are directions. `copy` moves a field's
  /// values on a row in from the buffer, or out to it.
  using Copy = std::function<void(const Row& row, int field, double* buffer, bool in)>;
  void renewHalos(int fields, const Copy& copy);
  /// The populations of this rank's gas nodes: all of the first direction, then of the next.
  void read(double* populations);
  void write(const double* populations);
  /// One array: the populations of each node of the box in turn, x fastest, with zeros for solids.
  void persist(Archive& archive);

  /// Visits every row, in parallel. After a change, renew the halos.
  void forEachRow(const std::function<void(const Row&)>& visit);
  /// One of this rank's gas nodes, or the next beyond them.
  Populations at(const Cell& node) const { return local_->at(subdomain_.local(node)); }

  /// Stores or loads an array with `width` values for each node on every stride-th line. `values`
  /// says where a row keeps one of those fields.
  void persistLines(Archive& archive, int width, Index stride,
                    const std::function<SlotArray(const Row&, int field)>& values);

private:
  /// The gas nodes of some layers, as parts of the local lattice's rows.
  struct Selection {
    struct Part {
      Index row;
      Index first;
      Index length;
      Index nodesBefore;
    };
    std::vector<Part> parts;
    Index nodes = 0;
  };
  /// A parcel of the halo's pattern, and the room to pack it.
  struct Transfer {
    int rank;
    Selection nodes;
    std::vector<double> buffer;
  };

  Selection select(const Span& layers);
  Row rowOf(const Selection& selection, Index number);
  void move(const Selection& selection, int fields, const Copy& copy, double* buffer, bool in);

  Box box_;
  Ranks& ranks_;
  Subdomain subdomain_;
  int rowAxis_;
  std::optional<Lattice> local_;
  Selection own_;
  std::vector<Transfer> sent_;
  std::vector<Transfer> received_;
};

}  // namespace elbm::lattice
