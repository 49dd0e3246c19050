#pragma once

#include <algorithm>
#include <vector>

#include "lattice/SlotLayout.h"

namespace elbm::lattice {

/// A constant plus a weighted sum of slots. Every boundary rule has this form.
struct Affine {
  struct Term {
    Slot slot;
    double weight;
  };
  double constant = 0;
  std::vector<Term> terms;

  static Affine of(const Slot& slot) { return {0, {{slot, 1}}}; }

  /// Adds factor times the other.
  Affine& add(const Affine& other, double factor) {
    if (factor == 0) {
      return *this;
    }
    constant += factor * other.constant;
    for (const Term& term : other.terms) {
      const auto same = std::find_if(terms.begin(), terms.end(), [&](const Term& mine) {
        return mine.slot.direction == term.slot.direction && mine.slot.node == term.slot.node;
      });
      if (same == terms.end()) {
        terms.push_back({term.slot, factor * term.weight});
      } else {
        same->weight += factor * term.weight;
      }
    }
    return *this;
  }
};

/// Sets one slot of a node. A node's assignments run in order, so later ones see earlier ones.
struct Assignment {
  int direction;
  Affine value;
};

}  // namespace elbm::lattice
