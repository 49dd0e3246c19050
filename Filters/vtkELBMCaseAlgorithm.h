/**
 * @class vtkELBMCaseAlgorithm
 * @brief Base of what solves a case: it gathers the properties into an elbm::Case.
 *
 * Quantities are in SI, and choices are numbered as in problem/Choices.h. The setters take any
 * value; the solver judges the case as a whole when it runs. xml/Case.xml documents each property.
 */
#ifndef vtkELBMCaseAlgorithm_h
#define vtkELBMCaseAlgorithm_h

#include <memory>

#include "vtkELBMAlgorithm.h"

namespace elbm {
struct Case;
}

class VTKELBMFILTERS_EXPORT vtkELBMCaseAlgorithm : public vtkELBMAlgorithm {
public:
  vtkTypeMacro(vtkELBMCaseAlgorithm, vtkELBMAlgorithm);

  void SetGas(int value);
  void SetMolarMass(double value);
  void SetReferenceViscosity(double value);
  void SetReferenceTemperature(double value);
  void SetViscosityExponent(double value);
  void SetInternalDegreesOfFreedom(int value);
  void SetTemperature(double value);
  void SetGeometry(int value);
  void SetHeight(double value);
  void SetLength(double value);
  void SetWidth(double value);
  void SetResolution(int value);
  void SetReferenceLength(double value);
  void SetSides(int value);
  void SetConditions(int value);
  void SetKnudsen(double value);
  void SetPressureRatio(double value);
  void SetInletPressure(double value);
  void SetOutletPressure(double value);
  void SetDrive(int value);
  void SetEnds(int value);
  void SetWallSpeed(double value);
  void SetTemperatureDifference(double value);
  void SetAccommodation(double value);
  void SetModel(int value);
  void SetCollision(int value);
  void SetVelocities(int value);
  void SetWallScheme(int value);
  void SetUnitMap(int value);
  void SetRun(int value);
  void SetTolerance(double value);
  void SetMaximumSteps(int value);
  /// The result does not depend on the threads, so a new count does not solve again.
  void SetThreads(int value);

protected:
  vtkELBMCaseAlgorithm(int inputs, const char* outputType);
  ~vtkELBMCaseAlgorithm() override;

  const elbm::Case& GetCase() const { return *this->Request; }

  template <class Member, class Value>
  void Assign(Member& member, const Value& value) {
    if (member != static_cast<Member>(value)) {
      member = static_cast<Member>(value);
      this->Modified();
    }
  }

private:
  std::unique_ptr<elbm::Case> Request;
};

#endif
