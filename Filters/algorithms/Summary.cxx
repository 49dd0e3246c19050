#include "algorithms/Summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "Engines.h"
#include "Forecast.h"

namespace elbm::vtk {

std::string summaryOf(const std::vector<Case>& cases, const Ranks& ranks) {
  const Forecast first = forecastOf(posedProblem(cases.front()), ranks);
  const Forecast last = cases.size() > 1 ? forecastOf(posedProblem(cases.back()), ranks) : first;
  const auto range = [](const std::string& from, const std::string& to) {
    return from == to ? from : from + " to " + to;
  };
  const auto numbers = [&](double Forecast::*member, int digits) {
    return range(fmt::format("{:.{}g}", first.*member, digits),
                 fmt::format("{:.{}g}", last.*member, digits));
  };
  const Forecast& larger = first.bytes > last.bytes ? first : last;
  const Cell& cells = larger.grid.cells;
  const bool small = larger.bytes < 0.9995e9;
  return fmt::format(
      "Model: {}\nKnudsen: {}\nMach: {}\nReynolds: {}\nCells: {}\nMemory: {:.3g} {}{}",
      range(std::string(nameOf(first.model)), std::string(nameOf(last.model))),
      numbers(&Forecast::knudsen, 4), numbers(&Forecast::mach, 2), numbers(&Forecast::reynolds, 2),
      fmt::join(cells.begin(), cells.begin() + larger.grid.dimension, " x "),
      larger.bytes / (small ? 1e6 : 1e9), small ? "MB" : "GB", ranks.count() > 1 ? " a rank" : "");
}

std::string wrapped(const std::string& text) {
  constexpr std::size_t kWidth = 29;
  std::istringstream words(text);
  std::string lines;
  std::size_t column = 0;
  for (std::string word; words >> word;) {
    if (column > 0) {
      const bool fits = column + 1 + word.size() <= kWidth;
      lines += fits ? ' ' : '\n';
      column = fits ? column + 1 : 0;
    }
    lines += word;
    column += word.size();
  }
  return lines;
}

}  // namespace elbm::vtk
