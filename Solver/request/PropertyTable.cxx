// The one table of properties. A new property needs a row here and an element in xml/.
//
// The order is that of a checkpoint's text, so the first line in which two cases differ names what
// the user changed.

#include <climits>

#include "request/Grids.h"
#include "request/Patches.h"
#include "request/Properties.h"

namespace elbm {
namespace {

Property::Numbers number(double& value) { return {&value, 1}; }

template <std::size_t Count>
Property::Numbers numbers(std::array<double, Count>& values) {
  return {values.data(), Count};
}

template <class Choice>
Property::Choice choice(Choice& value) {
  const auto names = namesOf(value).values;
  return {static_cast<int>(value),
          [&value](int chosen) { value = static_cast<Choice>(chosen); },
          {names.begin(), names.end()}};
}

Property::Text text(std::string& value, std::string_view ifEmpty = "") { return {&value, ifEmpty}; }

}  // namespace

std::vector<Property> propertiesOf(Settings& s) {
  Geometry& g = s.geometry;
  const bool input = g.shape == Shape::Input;
  const bool ported = !s.ports.empty();
  const bool byKnudsen = !ported && s.conditions == Conditions::Knudsen;
  const bool oscillates = s.drive == Drive::Oscillation;
  const bool ended = hasEnds(s.drive) && g.shape != Shape::Cavity && (input || !oscillates);
  const bool orifice = ended && s.ends == Ends::Vessels;
  const bool wallVelocities = g.hasWallVelocities() || !s.import.wallVelocityArray.empty() ||
                              (input && !s.movingBody.empty());
  const bool wallTemperatures = g.hasWallTemperatures() || !s.import.wallTemperatureArray.empty();
  const bool accommodations = g.hasAccommodations() || !s.import.accommodationArray.empty();

  using Use = Property::Use;
  const Use always;
  const Use custom = {s.gas == GasKind::Custom, "Gas = Custom"};
  const Use builtIn = {!input, "a built-in shape"};
  const Use anyInput = {input, "an Input"};
  const Use image = {s.input == InputKind::Image, "an image as Input"};
  const Use grey = {image.holds && s.import.gasLabels.empty(),
                    "an image as Input and no GasLabels"};
  const Use surface = {s.input == InputKind::Surface, "a surface as Input"};
  const Use pressures = {!ported && !byKnudsen, "Conditions = Pressures, and no Ports"};
  const Use lattice = {s.model == Model::ELBGK, "Model = ELBGK"};
  const Use oscillation = {oscillates, "Drive = Oscillation"};
  const Use movable = {input && movesWalls(s.drive) && s.import.wallVelocityArray.empty(),
                       "an Input, Drive = Wall or Oscillation, and WallVelocityArray = None"};
  const Use moving = {movable.holds && !s.movingBody.empty(), "a MovingBody"};
  const Use animation = {s.run == Run::Animation, "Run = Animation"};

  using Range = Property::Range;
  const Range metres = {kLeastLength, kGreatestLength, "metres"};
  const Range kelvin = {1, 1e4, "K"};
  const Range pascals = {1e-12, 1e10, "Pa (absolute, or 0 for vacuum)", true};
  const Range knudsen = {kLeastKnudsen, kFreeMolecularKnudsen};

  constexpr Effect recorded = Effect::RecordedPhysics;
  constexpr Effect pipeline = Effect::Pipeline;
  // clang-format off
  return {
    {"Run", choice(s.run), recorded},
    {"Drive", choice(s.drive), recorded},
    {"Response", choice(s.response), Effect::Physics, {!oscillates, "a Drive other than Oscillation, which is always linear"}},

    {"Gas", choice(s.gas), recorded},
    {"MolarMass", number(s.customGas.molarMass), recorded, custom, {1e-4, 1, "kg/mol"}},
    {"ReferenceViscosity", number(s.customGas.referenceViscosity), recorded, custom, {1e-8, 1e-2, "Pa s"}},
    {"ReferenceTemperature", number(s.customGas.referenceTemperature), recorded, custom, kelvin},
    {"ViscosityExponent", number(s.customGas.viscosityExponent), recorded, custom, {0, 1.5}},
    {"InternalDegreesOfFreedom", &s.customGas.internalDegrees, recorded, custom, {0, 3}},
    {"Conductivity", number(s.customGas.referenceConductivity), Effect::Physics, custom,
     {1e-7, 1e4, "W/(m K) (or 0, for that of kinetic theory)", true}},
    {"HeatCapacity", number(s.customGas.referenceHeatCapacity), Effect::Physics, custom,
     {1, 1e7, "J/(kg K) (or 0, to follow InternalDegreesOfFreedom)", true}},
    {"Temperature", number(s.temperature), recorded, always, kelvin},

    {"Geometry", choice(g.shape), recorded},
    {"Scale", Property::List{&s.import.scale}, pipeline, anyInput, {1e-15, 1e6, "metres per unit of the input"}},
    {"Stretch", numbers(s.import.stretch), pipeline, anyInput, {1e-6, 1e6, "times Scale"}},
    {"MaskArray", text(s.import.maskArray, "Automatic"), pipeline, image},
    {"GasLabels", Property::List{&s.import.gasLabels}, pipeline, image},
    {"OutsideLabels", Property::List{&s.import.outsideLabels}, pipeline, image},
    {"SolidIs", choice(s.import.solidIs), pipeline, grey},
    {"Thresholding", choice(s.import.thresholding), pipeline, grey},
    {"Threshold", number(s.import.threshold), pipeline,
     {grey.holds && s.import.thresholding == Thresholding::Manual, "an image as Input and Thresholding = Manual"}},
    {"Depth", number(s.import.depth), pipeline, image,
     {kLeastLength, kGreatestLength, "metres (or 0, for a flat drawing)", true}},
    {"GasAt", Property::List{&s.import.gasAt}, pipeline, anyInput},
    {"GasIs", choice(s.import.gasIs), pipeline, surface},
    {"Padding", numbers(s.import.padding), pipeline,
     {surface.holds && s.import.gasIs == GasIs::Outside, "a surface as Input and GasIs = Outside"},
     {0, 1e3, "times the input's extent in y"}},
    {"WallVelocityArray", text(s.import.wallVelocityArray, "None"), pipeline, anyInput},
    {"WallTemperatureArray", text(s.import.wallTemperatureArray, "None"), pipeline, anyInput},
    {"AccommodationArray", text(s.import.accommodationArray, "None"), pipeline, anyInput},
    {"Sides", choice(g.sides), recorded, anyInput},
    {"ReferenceLength", number(g.referenceLength), recorded, anyInput,
     {kLeastLength, kGreatestLength, "metres (or 0, to pick one)", true}},
    {"Height", number(g.height), recorded, builtIn, metres},
    {"Length", number(g.length), recorded, builtIn,
     orifice ? Range{kLeastLength, kGreatestLength, "metres (or 0, for an orifice)", true} : metres},
    {"Width", number(g.width), recorded, {g.shape == Shape::Duct, "Geometry = Duct"}, metres},
    {"Resolution", &g.resolution, recorded,
     {!input || surface.holds, "a built-in shape, or a surface as Input"}, {2, kMostCellsPerAxis, "cells"}},

    {"FlowAxis", choice(g.flowAxis), Effect::Physics, {input && !ported, "an Input, and no Ports"}},
    {"Ports", text(s.ports), Effect::Physics},
    {"Ends", choice(s.ends), recorded,
     {ended, "Drive = Pressure, ThermalCreep or PressureAndCreep and a Geometry other than Cavity, or an Input that oscillates"}},
    {"Conditions", choice(s.conditions), recorded, {!ported, "no Ports"}},
    {"Knudsen", number(s.knudsen), recorded,
     {byKnudsen && !s.swept, "Conditions = Knudsen and no Ports, outside a sweep over KnudsenRange"}, knudsen},
    {"PressureRatio", number(s.pressureRatio), recorded,
     {byKnudsen && hasPressureDrop(s.drive), "Conditions = Knudsen, no Ports, and Drive = Pressure, Force or PressureAndCreep"},
     {1 / kVacuumPressureRatio, kVacuumPressureRatio, "(inlet over outlet)"}},
    {"InletPressure", number(s.inletPressure), recorded, pressures, pascals},
    {"OutletPressure", number(s.outletPressure), recorded, pressures, pascals},
    {"WallSpeed", number(s.wallSpeed), recorded,
     {movesWalls(s.drive) && !wallVelocities, "Drive = Wall or Oscillation, WallVelocityArray = None and no MovingBody"}, {-1e5, 1e5, "m/s"}},
    {"WallMotion", choice(s.wallMotion), Effect::Physics,
     {oscillates && !wallVelocities, "Drive = Oscillation, WallVelocityArray = None and no MovingBody"}},
    {"MovingBody", text(s.movingBody), pipeline, movable},
    {"BodyVelocity", numbers(s.bodyVelocity), pipeline, moving, {-1e5, 1e5, "m/s"}},
    {"BodySpin", numbers(s.bodySpin), pipeline, moving, {-1e15, 1e15, "rad/s"}},
    {"Frequency", number(s.frequency), Effect::Physics, oscillation, {1e-3, 1e13, "Hz"}},
    {"ModalMass", number(s.modalMass), Effect::Ending, oscillation, {1e-30, 1e6, "kg (or 0, for no QualityFactor)", true}},
    {"TemperatureDifference", number(s.temperatureDifference), recorded,
     {isThermal(s.drive) && !wallTemperatures, "Drive = ThermalCreep, PressureAndCreep or HeatTransfer, and WallTemperatureArray = None"},
     {-1e4, 1e4, "K"}},
    {"Accommodation", number(s.accommodation), recorded, {!accommodations, "AccommodationArray = None"}, {0, 1}},

    {"Collision", choice(s.collision), recorded},
    {"Model", choice(s.model), recorded},
    {"Velocities", &s.velocities, recorded, {s.model == Model::Kinetic, "Model = Kinetic"},
     {4, 32, "(or 0, to follow the Knudsen number)", true}},
    {"WallScheme", choice(s.wallScheme), recorded, lattice},
    {"UnitMap", choice(s.unitMap), recorded, lattice},
    {"Precision", choice(s.precision), Effect::Physics,
     {lattice.holds && s.run != Run::Steady, "Model = ELBGK, and Run = Steps or Animation"}},

    {"Tolerance", number(s.tolerance), Effect::Ending, {s.run == Run::Steady, "Run = Steady"}, {1e-13, 0.1}},
    {"MaximumSteps", &s.maximumSteps, Effect::Ending, always, {s.run == Run::Steady ? 1.0 : 0.0, 1e15}},
    {"Threads", &s.threads, Effect::None, always, {0, 65536, "(0 uses every core)"}},
    {"Frames", &s.longRun.frames, pipeline, animation, {1, 1e6}},
    {"StepsPerFrame", &s.longRun.stepsPerFrame, pipeline, animation, {1, 1e9}},
    {"Live", &s.longRun.live, pipeline, {!animation.holds, "Run = Steady or Steps"}},
    {"CheckpointFile", text(s.longRun.checkpointFile), Effect::None},
    {"CheckpointInterval", number(s.longRun.checkpointInterval), Effect::None,
     {!s.longRun.checkpointFile.empty(), "a CheckpointFile"}, {0, 1e9, "seconds"}},

    {"KnudsenRange", numbers(s.sweep.knudsen), pipeline, always, knudsen},
    {"Samples", &s.sweep.samples, pipeline, always, {1, 1000}},

    {"Form", choice(s.spartaForm), pipeline},
    {"ParticlesPerCell", &s.dsmcCase.sampling.particlesPerCell, pipeline, always, {1, INT_MAX}},
    {"Distribution", choice(s.dsmcCase.sampling.distribution), pipeline},
    {"RandomSeed", &s.dsmcCase.sampling.randomSeed, pipeline},
    {"FileName", text(s.dsmcCase.fileName), pipeline},
    {"CellSize", number(s.dsmcCase.cellSize), pipeline, always, {1e-3, 1e9, "mean free paths"}},
    {"Steps", &s.dsmcCase.steps, pipeline, always, {1, 1e9}},
    {"Overwrite", &s.dsmcCase.overwrite, pipeline},
  };
  // clang-format on
}

}  // namespace elbm
