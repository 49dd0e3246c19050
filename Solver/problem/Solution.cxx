#include "problem/Solution.h"

#include <algorithm>
#include <cmath>

namespace elbm {

Fields::Fields(Index cells, bool thermal)
    : density(cells),
      velocity(3 * cells),
      pressure(cells),
      temperature(cells),
      pressureTensor(6 * cells),
      heatFlux(thermal ? 3 * cells : 0),
      solid(cells) {}

bool Fields::physical() const {
  const auto finite = [](const std::vector<double>& field, double above) {
    return std::all_of(field.begin(), field.end(),
                       [&](double x) { return x > above && x < INFINITY; });
  };
  return finite(density, 0) && finite(temperature, 0) && finite(velocity, -INFINITY) &&
         finite(pressureTensor, -INFINITY) && finite(heatFlux, -INFINITY);
}

void Fields::scaleToMeanDensity(double mean) {
  long double surplus = 0;
  for (const double value : density) {
    surplus += value - mean;  // a solid holds the mean
  }
  const auto factor = static_cast<double>(mean / (mean + surplus / density.size()));
  for (std::vector<double>* field : {&density, &pressure, &pressureTensor, &heatFlux}) {
    for (double& value : *field) {
      value *= factor;
    }
  }
}

}  // namespace elbm
