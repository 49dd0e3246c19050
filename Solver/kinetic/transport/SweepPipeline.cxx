#include "kinetic/transport/SweepPipeline.h"

#include <tbb/parallel_for.h>

namespace elbm::kinetic {
namespace {

/// About a tenth of a second's work.
constexpr Index kPopulationsPerCheckIn = 50000000;

}  // namespace

SweepPipeline::SweepPipeline(const Domain& domain)
    : domain_(domain),
      rank_(domain.mesh().ranks().rank()),
      active_(domain.mesh().slabs().active()),
      faces_(domain.octants()) {
  const Mesh& mesh = domain.mesh();
  rows_ = mesh.slots() > 1 ? mesh.shape()[mesh.axis(1)] : 1;
  // Filling the pipeline then takes a sixteenth of a sweep.
  strips_ = std::clamp<Index>(Index{8} * (active_ - 2), 1, rows_);
  perRow_ = (mesh.slots() > 2 ? mesh.shape()[2] : 1) * mesh.nodesPerFace() * domain.perOctant();
  for (Faces& faces : faces_) {
    faces.ahead.resize((rows_ + strips_ - 1) / strips_ * perRow_);
    faces.arriving.resize(active_ > 1 ? faces.ahead.size() : 0);
    faces.beside.resize((strips_ > 1 ? mesh.slabs().own().size() : 1) * perRow_);
  }
}

Span SweepPipeline::rowsAt(Index stage, int octant) const {
  const Index strip = stage - (octant % 2 == 0 ? rank_ : active_ - 1 - rank_);
  if (rank_ >= active_ || strip < 0 || strip >= strips_) {
    return {};
  }
  return {rows_ * strip / strips_, rows_ * (strip + 1) / strips_};
}

void SweepPipeline::passOn(Index stage) {
  std::vector<Ranks::Message> sends;
  std::vector<Ranks::Message> receives;
  const auto post = [&](auto& list, int rank, std::vector<double>& values, const Span& rows) {
    if (rows.size() > 0 && rank >= 0 && rank < active_) {
      list.push_back({rank, values.data(), rows.size() * perRow_ * Index{sizeof(double)}});
    }
  };
  for (int octant = 0; octant < domain_.octants(); ++octant) {
    const int onward = octant % 2 == 0 ? 1 : -1;
    post(sends, rank_ + onward, faces_[octant].ahead, rowsAt(stage, octant));
    post(receives, rank_ - onward, faces_[octant].arriving, rowsAt(stage + 1, octant));
  }
  domain_.mesh().ranks().exchange(sends, receives);
  for (int octant = 0; active_ > 1 && octant < domain_.octants(); ++octant) {
    faces_[octant].ahead.swap(faces_[octant].arriving);
  }
}

void SweepPipeline::sweep(const SweepInput& in, const std::vector<SweepOutput>& outs,
                          Monitor& monitor) {
  const Index layers = domain_.mesh().slabs().own().size();
  const Index perLayer = 2 * domain_.octants() * static_cast<Index>(faces_[0].ahead.size());
  const Index batch = 1 + kPopulationsPerCheckIn / perLayer;
  for (Index stage = 0; stage < strips_ + active_ - 1; ++stage) {
    if (stage > 0) {
      passOn(stage - 1);
    }
    for (Index first = 0; first < layers; first += batch) {
      tbb::parallel_for(0, groups(), [&](int group) {
        const Span rows = rowsAt(stage, group);
        for (int octant = group; rows.size() > 0 && octant < domain_.octants();
             octant += groups()) {
          Faces& faces = faces_[octant];
          const Strip strip{{first, std::min(first + batch, layers)},
                            rows,
                            faces.ahead.data(),
                            faces.beside.data(),
                            strips_ > 1 ? perRow_ : 0};
          sweepOctant(domain_, octant, strip, in, outs[group]);
        }
      });
      monitor.checkIn(0);
    }
  }
}

}  // namespace elbm::kinetic
