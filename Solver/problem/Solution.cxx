#include "problem/Solution.h"

#include <algorithm>
#include <cmath>

#include "problem/Flow.h"
#include "problem/Ranks.h"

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
  return finite(density, 0) && finite(temperature, 0) && finite(internalTemperature, 0) &&
         finite(velocity, -INFINITY) && finite(pressureTensor, -INFINITY) &&
         finite(heatFlux, -INFINITY);
}

void Fields::scaleToMeanDensity(double mean, Ranks& ranks) {
  long double surplus = 0;
  for (std::size_t cell = 0; cell < solid.size(); ++cell) {
    surplus += solid[cell] == 0 ? density[cell] - mean : 0;
  }
  const double gas = ranks.sum(static_cast<double>(std::count(solid.begin(), solid.end(), 0)));
  const double factor = mean / (mean + ranks.sum(static_cast<double>(surplus)) / gas);
  for (std::vector<double>* field : {&density, &pressure, &pressureTensor, &heatFlux}) {
    const std::size_t width = field->size() / std::max<std::size_t>(solid.size(), 1);
    for (std::size_t k = 0; k < field->size(); ++k) {
      (*field)[k] *= solid[k / width] == 0 ? factor : 1;
    }
  }
}

Flow Solution::flow() const {
  Flow view = {setup,
               grid,
               piece,
               piece,
               fields.density.data(),
               fields.velocity.data(),
               fields.pressure.data(),
               fields.temperature.data(),
               fields.pressureTensor.data(),
               fields.solid.data()};
  view.ports = &ports;
  view.internalTemperature =
      fields.internalTemperature.empty() ? nullptr : fields.internalTemperature.data();
  return view;
}

}  // namespace elbm
