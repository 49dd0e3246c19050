#include "dsmc/Stream.h"

#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <memory>

namespace elbm::dsmc {

void streamBatches(Index batches, const std::vector<StagedFile*>& files, Monitor& monitor,
                   const std::function<void(Index, Texts&)>& print) {
  constexpr std::size_t kInFlight = 16;
  constexpr Index kBetweenCheckIns = 128;  // the monitor belongs to the calling thread
  using Printed = std::shared_ptr<Texts>;

  Index next = 0;
  Index end = 0;
  const auto count = [&](tbb::flow_control& control) {
    if (next == end) {
      control.stop();
      return end;
    }
    return next++;
  };
  const auto printed = [&](Index batch) {
    auto texts = std::make_shared<Texts>(files.size());
    print(batch, *texts);
    return texts;
  };
  const auto append = [&](const Printed& texts) {
    for (std::size_t k = 0; k < files.size(); ++k) {
      files[k]->append({(*texts)[k].data(), (*texts)[k].size()});
    }
  };
  while (next < batches) {
    monitor.checkIn(static_cast<double>(next) / static_cast<double>(batches));
    end = std::min(batches, next + kBetweenCheckIns);
    tbb::parallel_pipeline(
        kInFlight, tbb::make_filter<void, Index>(tbb::filter_mode::serial_in_order, count) &
                       tbb::make_filter<Index, Printed>(tbb::filter_mode::parallel, printed) &
                       tbb::make_filter<Printed, void>(tbb::filter_mode::serial_in_order, append));
  }
}

void streamRows(Index rows, StagedFile& file, Monitor& monitor,
                const std::function<void(Index, fmt::memory_buffer&)>& print) {
  constexpr Index kRows = 4096;
  streamBatches((rows + kRows - 1) / kRows, {&file}, monitor, [&](Index batch, Texts& texts) {
    for (Index row = batch * kRows; row < std::min(rows, (batch + 1) * kRows); ++row) {
      print(row, texts[0]);
    }
  });
}

}  // namespace elbm::dsmc
