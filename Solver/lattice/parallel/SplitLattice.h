#pragma once

#include <optional>
#include <vector>

#include "lattice/Lattice.h"
#include "lattice/parallel/Slab.h"
#include "problem/Archive.h"

namespace elbm::lattice {

/// A node's density, less 1, and its momentum.
struct Conserved {
  double excess = 0;
  Vector3 momentum{};
};
Conserved conservedAt(const Row& row, Index x, int dimension);

/// A lattice that ranks share, each with a Slab. Nodes are those of the whole box. Rows and gas
/// nodes are this rank's own, and are numbered among those. The ranks must outlive it.
class SplitLattice {
public:
  /// Starts with every h zero.
  SplitLattice(const Box& box, int axis, Ranks& ranks, Monitor&& monitor = {});

  const Box& box() const { return box_; }
  const Slab& slab() const { return slab_; }
  Ranks& ranks() const { return ranks_; }
  int directions() const { return stencil::directions(box_.dimension); }
  /// The lattice of the slab's box, or null if that has no gas.
  const Lattice* local() const { return local_ ? &*local_ : nullptr; }

  Index rows() const { return static_cast<Index>(own_.parts.size()); }
  Index gasNodes() const { return own_.nodes; }
  Row row(Index number) { return rowOf(own_, number); }
  /// The number, in the whole box, of the line of nodes on which a row lies.
  Index lineOf(const Cell& node) const;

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
  Populations at(const Cell& node) const { return local_->at(slab_.local(node)); }

  /// Stores or loads an array with `width` values for each node on every stride-th line. `copy`
  /// moves those of a row, to the array or from it.
  void persistLines(Archive& archive, int width, Index stride,
                    const std::function<void(const Row&, double*)>& copy);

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
  struct Border {
    int rank;
    Selection nodes;
    std::vector<double> buffer;
  };

  Selection select(const std::function<bool(Index)>& wantsLayer);
  Row rowOf(const Selection& selection, Index number);
  void move(const Selection& selection, int fields, const Copy& copy, double* buffer, bool in);

  Box box_;
  Ranks& ranks_;
  Slab slab_;
  int rowAxis_;
  std::optional<Lattice> local_;
  Selection own_;
  std::vector<Border> sent_;
  std::vector<Border> received_;
};

}  // namespace elbm::lattice
