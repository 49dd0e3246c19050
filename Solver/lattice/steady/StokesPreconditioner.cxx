#include "lattice/steady/StokesPreconditioner.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "lattice/boundary/Links.h"
#include "lattice/steady/StokesKernel.h"
#include "system/Pieces.h"

namespace elbm::lattice {
namespace {

using stokes::kSoundSquared;
using stokes::kViscosity;

/// The flow that a unit of pressure drives through a developed end. It pulls the mean pressure
/// there to zero, and is weak so as to leave the pressure's profile across the end free.
constexpr float kEndConductance = 0.04F;
/// Roughly what a step takes for each field of a node, on one core.
constexpr double kSecondsPerField = 6e-10;

double slipOf(const Box& box) {
  return box.tau * (2 - box.accommodation) / std::max(box.accommodation, 1e-6);
}

double stepsFor(const Box& box, const RunGoal& goal) {
  // Momentum must diffuse across a gap, and pressure along the box.
  const auto length = static_cast<double>(box.nodes[box.longestAxis()]);
  const double viscous = StokesPreconditioner::viscousTime(box, goal) * box.tau / 3 / kViscosity;
  const double settling = viscous + length * length / (10 * kSoundSquared * viscous);
  // That many e-foldings. What is left unsettled counts for more at developed ends, and as the true
  // viscosity falls.
  return settling * (box.faces[0] == BoxFaces::Developed ? 6 : 2.5) *
         std::clamp(0.01 / box.tau, 1.0, 2.0);
}

}  // namespace

double StokesPreconditioner::work(const Box& box, const RunGoal& goal) {
  return stepsFor(box, goal) * (box.dimension + 1) * kSecondsPerField / secondsPerUpdate(box);
}

double StokesPreconditioner::viscousTime(const Box& box, const RunGoal& goal) {
  return goal.gap * (goal.gap + 6 * std::min(slipOf(box), goal.gap)) / (10 * box.tau / 3);
}

StokesPreconditioner::StokesPreconditioner(SplitLattice& lattice, const RunGoal& goal)
    : lattice_(lattice),
      box_(lattice.subdomain().box()),
      steps_(static_cast<Index>(stepsFor(lattice.box(), goal))),
      components_(box_.dimension) {
  Index size = 1;
  for (int axis = 0; axis < 3; ++axis) {
    strides_[axis] = box_.collapsed(axis) ? 0 : size;
    size *= box_.collapsed(axis) ? 1 : box_.nodes[axis] + 2;
  }

  pressure_.resize(size);
  for (int axis = 0; axis < box_.dimension; ++axis) {
    Component& component = components_[axis];
    component.flow = component.next = component.force = component.damping = pressure_;
    forEachCell({{}, box_.nodes}, [&](const Cell& node) {
      component.damping[indexOf(node)] = dampingOn(node, axis);
    });
  }
  if (box_.faces[0] == BoxFaces::Developed) {
    forEachCell({{}, {2, box_.nodes[1], box_.nodes[2]}}, [&](Cell node) {
      const Index side = 2 * node[0] - 1;
      node[0] *= box_.nodes[0] - 1;
      if (!behindWall(box_, node) && !behindWall(box_, {node[0] - side, node[1], node[2]})) {
        ends_.push_back({indexOf(node), side});
      }
    });
  }
  for (int k = 0; k < 2 * box_.dimension; ++k) {
    const int axis = k / 2;
    const int side = k % 2 * 2 - 1;
    Piece face{{}, box_.nodes};
    face.first[axis] = side > 0 ? box_.nodes[axis] - 1 : 0;
    face.cells[axis] = box_.faces[axis] == BoxFaces::Open ? 1 : 0;
    forEachCell(face, [&](const Cell& node) {
      if (!behindWall(box_, node) && !behindWall(box_, beside(node, axis, side))) {
        ports_.push_back({indexOf(node), axis, side});
      }
    });
  }
}

Index StokesPreconditioner::indexOf(const Cell& local) const {
  return (local[0] + 1) * strides_[0] + (local[1] + 1) * strides_[1] + (local[2] + 1) * strides_[2];
}

float StokesPreconditioner::dampingOn(const Cell& node, int axis) const {
  // Gas that enters from a reservoir meets far more resistance than the walls give.
  const auto closed = [&](const Cell& cell) {
    return behindWall(box_, cell) || beyond(box_, cell, BoxFaces::Reservoir);
  };
  const Cell far = beside(node, axis, 1);
  if (closed(node) || closed(far) || beyond(box_, far, BoxFaces::Symmetry) ||
      beyond(box_, far, BoxFaces::Developed) || beyond(box_, far, BoxFaces::Open)) {
    return 0;
  }
  const double slip = slipOf(box_);
  double drag = 6;  // each neighbour that is not there holds a zero
  for (int a = 0; a < box_.dimension; ++a) {
    for (const int side : {-1, 1}) {
      const std::array<Cell, 2> ends = {beside(node, a, side), beside(far, a, side)};
      if (a != axis && (beyond(box_, ends[0], BoxFaces::Developed) ||
                        beyond(box_, ends[0], BoxFaces::Symmetry))) {
        drag -= 1;
      } else if (a != axis && (closed(ends[0]) || closed(ends[1]))) {
        drag += (0.5 - slip) / (0.5 + slip);  // -u beyond a wall with slip, over u
      } else if (a != axis && beyond(box_, ends[0], BoxFaces::Open)) {
        drag += 1;
      }
    }
  }
  // It stays above 0, which marks a closed face.
  return static_cast<float>(std::max(1 - kViscosity * drag, 1e-3));
}

void StokesPreconditioner::wrap(std::vector<float>& field) const {
  for (int axis = 0; axis < box_.dimension; ++axis) {
    if (box_.faces[axis] != BoxFaces::Periodic || box_.collapsed(axis)) {
      continue;
    }
    Piece face{{}, box_.nodes};
    face.cells[axis] = 1;
    const Index stride = strides_[axis];
    const Index period = box_.nodes[axis] * stride;
    forEachCell(face, [&](const Cell& node) {
      const Index first = indexOf(node);
      field[first + period] = field[first];
      field[first - stride] = field[first - stride + period];
    });
  }
}

// As on the lattice, the end repeats the flow next to it. Its pressure is then free but for its
// mean over each opening, and a model that held it fixed would take sound there for a slow drift.
void StokesPreconditioner::continueEnds() {
  std::vector<float>& along = components_[0].flow;
  for (const auto& [end, side] : ends_) {
    const Index inner = end - side;
    const Index face = std::min(end, inner);
    along[face] =
        along[face - side] + static_cast<float>(side) * kEndConductance * pressure_[inner];
    along[face + side] = along[face];
    for (int axis = 1; axis < box_.dimension; ++axis) {
      Component& across = components_[axis];
      across.flow[end] = across.damping[end] > 0 ? across.flow[inner] : 0;
    }
  }
}

// Beyond an Open face the pressure is the negative of that within, and the flow across it the same.
void StokesPreconditioner::continuePorts() {
  for (const auto& [node, axis, side] : ports_) {
    Component& across = components_[axis];
    const Index face = side > 0 ? node : node - strides_[axis];
    const float before = across.next[face];
    across.flow[face] = before +
                        2 * kViscosity * (across.next[face - side * strides_[axis]] - before) +
                        2 * static_cast<float>(side) * pressure_[node];
  }
}

void StokesPreconditioner::step() {
  const Index begin = indexOf({});
  const Index end = static_cast<Index>(pressure_.size()) - begin;
  const auto everywhere = [&](const auto& half) {
    stokes::Arrays fields{box_.dimension, strides_, {}, pressure_.data()};
    for (int axis = 0; axis < box_.dimension; ++axis) {
      Component& c = components_[axis];
      fields.components[axis] = {c.flow.data(), c.next.data(), c.force.data(), c.damping.data()};
    }
    constexpr Index kNodesPerTask = 4096;  // enough to outweigh the cost of a task
    tbb::parallel_for(
        begin, end, kNodesPerTask,
        [&](Index first) { half(fields, first, std::min(first + kNodesPerTask, end)); },
        tbb::static_partitioner());
  };
  everywhere(stokes::accelerate);
  for (Component& component : components_) {
    component.flow.swap(component.next);
    wrap(component.flow);
  }
  continueEnds();
  continuePorts();
  everywhere(stokes::compress);
  wrap(pressure_);
}

void StokesPreconditioner::renewHalos() {
  std::vector<std::vector<float>*> fields = {&pressure_};
  for (Component& component : components_) {
    fields.push_back(&component.flow);
  }
  lattice_.renewHalos(
      static_cast<int>(fields.size()), [&](const Row& row, int field, double* values, bool in) {
        float* own = fields[field]->data() + indexOf(lattice_.subdomain().local(row.start));
        if (in) {
          std::copy_n(values, row.length, own);
        } else {
          std::copy_n(own, row.length, values);
        }
      });
  for (std::vector<float>* field : fields) {
    wrap(*field);
  }
}

void StokesPreconditioner::addFlow(StateVector& change, double factor, Monitor& monitor) {
  const double unit = normOf(change, lattice_);
  if (unit == 0) {
    return;
  }
  const Index nodes = lattice_.gasNodes();
  const auto forEachLink = [&](const auto& visit) {
    lattice_.forEachRow([&](const Row& row) {
      const Index first = indexOf(lattice_.subdomain().local(row.start));
      for (int axis = 0; axis < box_.dimension; ++axis) {
        for (int i = 0; i < lattice_.directions(); ++i) {
          const int c = stencil::velocity(box_.dimension, i, axis);
          for (Index x = 0; c != 0 && x < row.length; ++x) {
            visit(axis, i, c, change[i * nodes + row.nodesBefore + x], first + x);
          }
        }
      }
    });
  };
  // The nodes' momenta reach the halos in the place of the flow.
  std::fill(pressure_.begin(), pressure_.end(), 0.0F);
  for (Component& component : components_) {
    component.flow = pressure_;
  }
  forEachLink([&](int axis, int i, int c, double h, Index k) {
    components_[axis].flow[k] +=
        static_cast<float>(c * stencil::weight(box_.dimension, i) * h / unit);
  });
  renewHalos();
  for (int axis = 0; axis < box_.dimension; ++axis) {
    Component& component = components_[axis];
    for (Index k = 0; k + strides_[axis] < static_cast<Index>(pressure_.size()); ++k) {
      component.force[k] = (component.flow[k] + component.flow[k + strides_[axis]]) / 2;
    }
    component.flow = pressure_;
  }

  // A step uses up at most three layers of the halo. Each exchange is also a chance to cancel.
  const Index stepsPerExchange = std::clamp<Index>(lattice_.subdomain().haloDepth() / 3, 1, 100);
  for (Index taken = 1; taken <= steps_; ++taken) {
    if (lattice_.local() != nullptr) {
      step();
    }
    if (taken % stepsPerExchange == 0 || taken == steps_) {
      renewHalos();
      monitor.checkIn(0);
    }
  }

  const double scale = factor * unit * kViscosity / (box_.tau / 3);
  forEachLink([&](int axis, int /*i*/, int c, double& h, Index k) {
    const std::vector<float>& flow = components_[axis].flow;
    h += 3 * c * scale * (flow[k] + flow[k - strides_[axis]]) / 2;
  });
}

}  // namespace elbm::lattice
