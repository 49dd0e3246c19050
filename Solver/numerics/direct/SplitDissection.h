#pragma once

#include <optional>

#include "numerics/direct/Dissection.h"
#include "problem/Ranks.h"

namespace elbm {

/// How the networks of the ranks read each other. Each rank is an element of one network more.
class Borders {
public:
  /// `names` has a number, on which all ranks agree, for each of this rank's unknowns and then for
  /// each of its inputs from others.
  Borders(const std::vector<Index>& names, Index unknowns, Ranks& ranks);

  const Network& network() const { return *network_; }
  /// This rank's unknowns that others read.
  const std::vector<Index>& outputs() const { return outputs_; }
  /// For each input of a rank, its unknown in the network of the ranks.
  const std::vector<Index>& inputsOf(Index rank) const { return inputs_[rank]; }

private:
  std::vector<Index> outputs_;
  std::vector<std::vector<Index>> inputs_;
  std::optional<Network> network_;
};

/// A Dissection that the ranks share, by Schur complements. Each rank eliminates the unknowns that
/// no other reads, which leaves its front F: outputs = F inputs + sources. Every rank then solves
/// the system of all the fronts, and finds its other unknowns by back substitution.
class SplitDissection {
public:
  /// The network, the borders and the ranks must outlive this.
  SplitDissection(const Network& network, const Borders& borders,
                  const Dissection::Elements& elements, Ranks& ranks, Monitor& monitor);

  /// Turns the sources of the unknowns into their values, and sets the inputs after them.
  void solve(double* values) const;

private:
  const Network& network_;
  const Borders& borders_;
  Ranks& ranks_;
  Dissection own_;
  std::optional<Dissection> shared_;
};

}  // namespace elbm
