#include "kinetic/transport/SweepPipeline.h"

#include "numerics/Loops.h"

namespace elbm::kinetic {
namespace {

/// About a tenth of a second's work.
constexpr Index kPopulationsPerCheckIn = 50000000;
/// For each rank beyond two. Filling the pipeline then takes a sixteenth of a transport sweep; more
/// tiles would mean more and smaller messages.
constexpr Index kTilesPerRank = 8;

}  // namespace

SweepPipeline::SweepPipeline(const Domain& domain)
    : domain_(domain),
      rank_(domain.mesh().ranks().rank()),
      active_(domain.mesh().slabs().active()),
      faces_(domain.octants()) {
  const Mesh& mesh = domain.mesh();
  rows_ = mesh.dims() > 1 ? mesh.shape()[mesh.axis(1)] : 1;
  tiles_ = std::clamp<Index>(kTilesPerRank * (active_ - 2), 1, rows_);
  perRow_ = (mesh.dims() > 2 ? mesh.shape()[2] : 1) * mesh.nodesPerFace() * domain.perOctant() *
            (domain.task().frequency > 0 ? 2 : 1);
  for (FaceBuffers& faces : faces_) {
    faces.ahead.resize((rows_ + tiles_ - 1) / tiles_ * perRow_);
    faces.arriving.resize(active_ > 1 ? faces.ahead.size() : 0);
    faces.beside.resize((tiles_ > 1 ? mesh.slabs().own().size() : 1) * perRow_);
  }
}

Span SweepPipeline::rowsAt(Index stage, int octant) const {
  const Index tile = stage - (octant % 2 == 0 ? rank_ : active_ - 1 - rank_);
  if (rank_ >= active_ || tile < 0 || tile >= tiles_ || !octants_.holds(octant)) {
    return {};
  }
  return {rows_ * tile / tiles_, rows_ * (tile + 1) / tiles_};
}

void SweepPipeline::passOn(Index stage) {
  std::vector<Ranks::Message> sends, receives;
  const auto post = [&](auto& list, int rank, AlignedValues& values, const Span& rows) {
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
  ELBM_ASSERT(static_cast<int>(outs.size()) == groups());
  // In a round flow the molecules that move outwards are those that have moved inwards.
  const Index outward = domain_.task().azimuths > 0 ? 2 : 0;
  for (const Span& octants : {Span{outward, domain_.octants()}, Span{0, outward}}) {
    if (octants_ = octants; octants.size() > 0) {
      sweepStages(in, outs, monitor);
    }
  }
}

void SweepPipeline::sweepStages(const SweepInput& in, const std::vector<SweepOutput>& outs,
                                Monitor& monitor) {
  const Index layers = domain_.mesh().slabs().own().size();
  const Index perLayer = 2 * domain_.octants() * static_cast<Index>(faces_[0].ahead.size());
  const Index batch = 1 + kPopulationsPerCheckIn / perLayer;
  for (Index stage = 0; stage < tiles_ + active_ - 1; ++stage) {
    if (stage > 0) {
      passOn(stage - 1);
    }
    for (Index first = 0; first < layers; first += batch) {
      const auto sweepGroup = [&](int group) {
        const Span rows = rowsAt(stage, group);
        for (int octant = group; rows.size() > 0 && octant < domain_.octants();
             octant += groups()) {
          FaceBuffers& faces = faces_[octant];
          const Tile tile{{first, std::min(first + batch, layers)},
                          rows,
                          faces.ahead.data(),
                          faces.beside.data(),
                          tiles_ > 1 ? perRow_ : 0};
          sweepOctant(domain_, octant, tile, in, outs[group]);
        }
      };
      parallelFor(groups(), sweepGroup, 1);
      monitor.checkIn(0);
    }
  }
}

}  // namespace elbm::kinetic
