#include "linear/Pipeline.h"

#include <tbb/task_arena.h>

namespace elbm::linear {
namespace {

/// The bundles that fly one way along x, as they pass through this rank.
template <class Real>
class Stream {
public:
  Stream(const Transport& transport, int backward, int batch)
      : backward_(backward),
        batch_(batch),
        perOctant_(static_cast<int>(transport.ordinates.size()) / kBundleSize),
        bundles_(perOctant_ * transport.octants() / 2) {
    const PoreMesh& mesh = transport.mesh;
    const Ranks& ranks = mesh.ranks();
    const Span& own = mesh.slabs().own();
    const int step = 1 - 2 * backward;
    delay_ = backward == 0 ? ranks.rank() : ranks.count() - 1 - ranks.rank();
    const auto open = [&](Cut& cut, int rank, Index layer) {
      const auto x = static_cast<Id>(layer);
      cut = {rank, Index{kFaceValues} * (mesh.rowStart(x, mesh.shape()[1]) - mesh.rowStart(x, 0))};
      cut.values.resize(batch * cut.perBundle);
    };
    if (delay_ > 0) {
      open(in_, ranks.rank() - step, backward == 0 ? own.first : own.end - 1);
    }
    if (delay_ + 1 < ranks.count()) {
      open(out_, ranks.rank() + step, backward == 0 ? own.end : own.first - 1);
    }
  }

  int batches() const { return (bundles_ + batch_ - 1) / batch_; }
  int countIn(int stage) const {
    return stage < delay_ ? 0 : std::clamp(bundles_ - (stage - delay_) * batch_, 0, batch_);
  }

  /// Sweeps one of a stage's bundles.
  void run(const Transport& transport, const SweepArrays<Real>& arrays, int stage, int k) {
    const int number = (stage - delay_) * batch_ + k;
    sweep(transport, {2 * (number / perOctant_) + backward_, number % perOctant_ * kBundleSize},
          arrays, in_.at(k), out_.at(k));
  }

  /// The messages that follow a stage.
  void post(int stage, std::vector<Ranks::Message>& sends, std::vector<Ranks::Message>& receives) {
    out_.post(countIn(stage), sends);
    in_.post(countIn(stage + 1), receives);
  }

private:
  struct Cut {
    int rank = -1;
    Index perBundle = 0;
    std::vector<Real> values{};

    Real* at(int k) { return perBundle > 0 ? &values[k * perBundle] : nullptr; }
    void post(int count, std::vector<Ranks::Message>& messages) {
      if (count > 0 && perBundle > 0) {
        messages.push_back({rank, values.data(), count * perBundle * Index{sizeof(Real)}});
      }
    }
  };

  int backward_, batch_, perOctant_, bundles_;
  int delay_ = 0;  // the stages before the first batch arrives
  Cut in_, out_;
};

template <class Real>
void runStages(const Transport& transport, const SweepArrays<Real>& arrays) {
  Ranks& ranks = transport.mesh.ranks();
  const int all = transport.octants() * static_cast<int>(transport.ordinates.size()) / kBundleSize;
  const int batch = ranks.count() == 1
                        ? all / 2
                        : static_cast<int>(ranks.greatest(tbb::this_task_arena::max_concurrency()));
  std::array<Stream<Real>, 2> streams = {{{transport, 0, batch}, {transport, 1, batch}}};
  for (int stage = 0; stage < streams[0].batches() + ranks.count() - 1; ++stage) {
    const int forward = streams[0].countIn(stage);
    const auto run = [&](Index number) {
      const auto k = static_cast<int>(number);
      streams.at(k < forward ? 0 : 1).run(transport, arrays, stage, k < forward ? k : k - forward);
    };
    parallelFor(forward + streams[1].countIn(stage), run, 1);
    std::vector<Ranks::Message> sends;
    std::vector<Ranks::Message> receives;
    for (Stream<Real>& stream : streams) {
      stream.post(stage, sends, receives);
    }
    ranks.exchange(sends, receives);
  }
}

}  // namespace

void sweepBundles(const Transport& transport, const SweepArrays<float>& arrays) {
  runStages(transport, arrays);
}

void sweepBundles(const Transport& transport, const SweepArrays<double>& arrays) {
  runStages(transport, arrays);
}

}  // namespace elbm::linear
