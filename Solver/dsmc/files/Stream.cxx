#include "dsmc/files/Stream.h"

#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <memory>

namespace elbm::dsmc {
namespace {

/// The batches that a rank prints between two meetings, and that it may have to keep.
constexpr Index kTurn = 32;

/// Prints the batches on every core, and hands their texts to `take` in order.
void printInOrder(Index begin, Index end, std::size_t files, const Print& print,
                  const std::function<void(std::size_t, std::string_view)>& take) {
  constexpr std::size_t kInFlight = 16;
  using Printed = std::shared_ptr<Texts>;
  const auto count = [&](tbb::flow_control& control) {
    if (begin == end) {
      control.stop();
      return end;
    }
    return begin++;
  };
  const auto printed = [&](Index batch) {
    auto texts = std::make_shared<Texts>(files);
    print(batch, *texts);
    return texts;
  };
  const auto handOn = [&](const Printed& texts) {
    for (std::size_t k = 0; k < files; ++k) {
      take(k, {(*texts)[k].data(), (*texts)[k].size()});
    }
  };
  tbb::parallel_pipeline(
      kInFlight, tbb::make_filter<void, Index>(tbb::filter_mode::serial_in_order, count) &
                     tbb::make_filter<Index, Printed>(tbb::filter_mode::parallel, printed) &
                     tbb::make_filter<Printed, void>(tbb::filter_mode::serial_in_order, handOn));
}

/// Appends the other ranks' texts to the first rank's file, a rank at a time.
void appendInTurn(std::string& text, StagedFile* file, Ranks& ranks) {
  std::vector<double> sizes(ranks.count());
  sizes[ranks.rank()] = static_cast<double>(text.size());
  ranks.sum(sizes.data(), ranks.count());
  for (int sender = 1; sender < ranks.count(); ++sender) {
    const auto bytes = static_cast<Index>(sizes[sender]);
    if (bytes > 0 && ranks.rank() == 0) {
      text.resize(bytes);
      ranks.exchange({}, {{sender, text.data(), bytes}});
      file->append(text);
    } else if (bytes > 0) {
      ranks.exchange(
          std::vector<Ranks::Message>(ranks.rank() == sender ? 1 : 0, {0, text.data(), bytes}), {});
    }
  }
  text.clear();
}

}  // namespace

void streamOnRanks(Index batches, const std::vector<StagedFile*>& files, Ranks& ranks,
                   Monitor& monitor, const std::function<Print(Index, Index)>& prepare) {
  std::vector<std::string> kept(files.size());
  const auto take = [&](std::size_t file, std::string_view text) {
    if (ranks.rank() == 0) {
      files[file]->append(text);
    } else {
      kept[file] += text;
    }
  };
  for (Index done = 0; done < batches; done += kTurn * ranks.count()) {
    monitor.checkIn(static_cast<double>(done) / static_cast<double>(batches));
    const auto [begin, end] =
        ranks.share(std::min(batches - done, kTurn * ranks.count()), ranks.rank());
    printInOrder(done + begin, done + end, files.size(), prepare(done + begin, done + end), take);
    for (std::size_t k = 0; k < files.size(); ++k) {
      appendInTurn(kept[k], files[k], ranks);
    }
  }
}

void streamParticles(
    const Sampler& sampler, const std::vector<StagedFile*>& files, Ranks& ranks, Monitor& monitor,
    const std::function<void(Index, const std::vector<Particle>&, Texts&)>& print) {
  streamOnRanks(sampler.batches(), files, ranks, monitor, [&](Index begin, Index end) {
    return [&, batches = Sampler::Batches(sampler, begin, end)](Index batch, Texts& texts) {
      print(batches.firstOf(batch), batches.draw(batch), texts);
    };
  });
}

void streamBatches(Index batches, StagedFile& file, Monitor& monitor, const PrintRow& print) {
  streamOnRanks(batches, {&file}, Ranks::alone(), monitor, [&](Index, Index) {
    return [&](Index batch, Texts& texts) { print(batch, texts[0]); };
  });
}

void streamRows(Index rows, StagedFile& file, Monitor& monitor, const PrintRow& print) {
  streamBatches(batchesOfRows(rows), file, monitor, [&](Index batch, fmt::memory_buffer& text) {
    for (Index row = batch * kRows; row < std::min(rows, (batch + 1) * kRows); ++row) {
      print(row, text);
    }
  });
}

}  // namespace elbm::dsmc
