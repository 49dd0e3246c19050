#include "problem/Properties.h"

#include "problem/Problem.h"
#include "problem/Require.h"

namespace elbm {
namespace {

void checkChoices(const Case& request) {
  requireChoice(request.gas);
  requireChoice(request.conditions);
  requireChoice(request.geometry.shape);
  requireChoice(request.drive);
  requireChoice(request.ends);
  requireChoice(request.model);
  requireChoice(request.collision);
  requireChoice(request.wallScheme);
  requireChoice(request.unitMap);
  requireChoice(request.run);
}

void checkRun(const Case& request) {
  requireWithin("Tolerance", request.tolerance, 1e-13, 0.1);
  requireWithin("MaximumSteps", static_cast<double>(request.maximumSteps),
                request.run == Run::Steps ? 0 : 1, 1e15);
  requireWithin("Threads", request.threads, 0, 65536, "(0 uses every core)");
}

void checkPressures(const Case& request) {
  if (request.conditions == Conditions::Knudsen) {
    requireWithin("Knudsen", request.knudsen, kLeastKnudsen, kGreatestKnudsen);
    if (hasPressureDrop(request.drive)) {
      requireWithin("PressureRatio", request.pressureRatio, 1e-3, 1e3, "(inlet over outlet)");
    }
    return;
  }
  requireWithin("InletPressure", request.inletPressure, 1e-9, 1e10, "Pa (absolute)");
  requireWithin("OutletPressure", request.outletPressure, 1e-9, 1e10, "Pa (absolute)");
  if (hasPressureDrop(request.drive)) {
    requireWithin("InletPressure / OutletPressure", request.inletPressure / request.outletPressure,
                  1e-3, 1e3);
  }
}

}  // namespace

void checkGas(const Gas& gas) {
  requireWithin("MolarMass", gas.molarMass, 1e-4, 1, "kg/mol");
  requireWithin("ReferenceViscosity", gas.referenceViscosity, 1e-8, 1e-2, "Pa s");
  requireWithin("ReferenceTemperature", gas.referenceTemperature, 1, 1e4, "K");
  requireWithin("ViscosityExponent", gas.viscosityExponent, 0, 1.5);
  requireWithin("InternalDegreesOfFreedom", gas.internalDegrees, 0, 3);
}

void checkProperties(const Case& request) {
  checkChoices(request);
  checkRun(request);
  if (request.gas == GasKind::Custom) {
    checkGas(request.customGas);
  }
  requireWithin("Temperature", request.temperature, 1, 1e4, "K");
  requireWithin("Accommodation", request.accommodation, 0, 1);
  checkPressures(request);
}

}  // namespace elbm
