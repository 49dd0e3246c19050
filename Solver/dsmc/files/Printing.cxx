#include "dsmc/files/Printing.h"

#include <tbb/concurrent_queue.h>
#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <memory>
#include "problem/Assert.h"
#include "system/Pieces.h"

namespace elbm::dsmc {
namespace {

/// The batches that a rank prints before the first collects them: it bounds what a rank keeps.
constexpr Index kTurn = 32;

using Printed = std::shared_ptr<Texts>;
/// Emptied texts, which keep their memory. Growing new ones would take a tenth of the time.
using Spares = tbb::concurrent_queue<Printed>;

/// Prints the batches on every core, and hands their texts to `take` in order.
void printInOrder(Index begin, Index end, std::size_t files, const Print& print, Spares& spares,
                  const std::function<void(std::size_t, std::string_view)>& take) {
  constexpr std::size_t kInFlight = 16;  // batches: it bounds the memory, and the threads at work
  const auto count = [&](tbb::flow_control& control) {
    if (begin == end) {
      control.stop();
      return end;
    }
    return begin++;
  };
  const auto printed = [&](Index batch) {
    Printed texts;
    if (!spares.try_pop(texts)) {
      texts = std::make_shared<Texts>(files);
    }
    print(batch, *texts);
    return texts;
  };
  const auto handOn = [&](const Printed& texts) {
    for (std::size_t k = 0; k < files; ++k) {
      take(k, {(*texts)[k].data(), (*texts)[k].size()});
      (*texts)[k].clear();
    }
    spares.push(texts);
  };
  tbb::parallel_pipeline(
      kInFlight, tbb::make_filter<void, Index>(tbb::filter_mode::serial_in_order, count) &
                     tbb::make_filter<Index, Printed>(tbb::filter_mode::parallel, printed) &
                     tbb::make_filter<Printed, void>(tbb::filter_mode::serial_in_order, handOn));
}

/// Appends the other ranks' texts to the first rank's file, a rank at a time.
void appendInTurn(std::string& text, CaseFile* file, Ranks& ranks) {
  const std::vector<Index> sizes = gatherRecords(static_cast<Index>(text.size()), ranks);
  for (int sender = 1; sender < ranks.count(); ++sender) {
    const Index bytes = sizes[sender];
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

void appendBatches(Index batches, const std::vector<CaseFile*>& files, Ranks& ranks,
                   Monitor& monitor, const std::function<Print(Index, Index)>& prepare) {
  ELBM_ASSERT(ranks.rank() > 0 || std::count(files.begin(), files.end(), nullptr) == 0);
  std::vector<std::string> kept(files.size());
  const auto take = [&](std::size_t file, std::string_view text) {
    if (ranks.rank() == 0) {
      files[file]->append(text);
    } else {
      kept[file] += text;
    }
  };
  Spares spares;
  for (Index done = 0; done < batches; done += kTurn * ranks.count()) {
    monitor.checkIn(static_cast<double>(done) / static_cast<double>(batches));
    const auto [begin, end] =
        ranks.share(std::min(batches - done, kTurn * ranks.count()), ranks.rank());
    printInOrder(done + begin, done + end, files.size(), prepare(done + begin, done + end), spares,
                 take);
    for (std::size_t k = 0; k < files.size(); ++k) {
      appendInTurn(kept[k], files[k], ranks);
    }
  }
}

void appendParticles(
    const Sampler& sampler, const std::vector<CaseFile*>& files, Ranks& ranks, Monitor& monitor,
    const std::function<void(Index, const std::vector<Particle>&, Texts&)>& print) {
  appendBatches(sampler.batches(), files, ranks, monitor, [&](Index begin, Index end) {
    return [&, batches = Sampler::Batches(sampler, begin, end)](Index batch, Texts& texts) {
      print(batches.firstOf(batch), batches.draw(batch), texts);
    };
  });
}

void appendRows(Index rows, CaseFile& file, Monitor& monitor,
                const std::function<void(Index, Text&)>& print, Index rowsPerBatch) {
  const auto printBatch = [&](Index batch, Texts& texts) {
    for (Index row = batch * rowsPerBatch; row < std::min(rows, (batch + 1) * rowsPerBatch);
         ++row) {
      print(row, texts[0]);
    }
  };
  appendBatches((rows + rowsPerBatch - 1) / rowsPerBatch, {&file}, Ranks::alone(), monitor,
                [&](Index, Index) { return printBatch; });
}

}  // namespace elbm::dsmc
