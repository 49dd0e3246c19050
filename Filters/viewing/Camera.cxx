#include "viewing/Camera.h"

#include <vtkMath.h>

#include <algorithm>
#include <cmath>

#include "viewing/Proxies.h"

namespace elbm::vtk {
namespace {

/// The values of a view's InteractionMode. The second has a parallel projection.
constexpr int kTurning = 0;
constexpr int kLockedToPlane = 1;

/// How the sphere round a box appears, in halves of the view's height.
struct Appearance {
  double radius = 0;     // 0 behind the camera
  double offCentre = 0;  // of its centre
  double viewReach = 1;  // half of the view's longer side

  bool lost() const { return radius < 0.1 || radius > 1000 || offCentre > radius + viewReach; }
  bool framed() const { return radius > 0.3 && offCentre + radius < 1.1 * viewReach; }
  bool centred() const { return offCentre < 0.01 * radius; }
};

Triple directionOf(vtkSMProxy* view) {
  Triple direction{};
  vtkMath::Subtract(tripleOf(view, "CameraFocalPoint").data(),
                    tripleOf(view, "CameraPosition").data(), direction.data());
  return vtkMath::Normalize(direction.data()) > 0 ? direction : Triple{0, 0, -1};
}

double halfAngleOf(vtkSMProxy* view) {
  return vtkMath::RadiansFromDegrees(vtkSMPropertyHelper(view, "CameraViewAngle").GetAsDouble()) /
         2;
}

double widthOverHeight(vtkSMProxy* view) {
  const vtkSMPropertyHelper size(view, "ViewSize");
  return std::max(1.0, size.GetAsDouble(0)) / std::max(1.0, size.GetAsDouble(1));
}

bool isLockedToPlane(vtkSMProxy* view) {
  return vtkSMPropertyHelper(view, "InteractionMode").GetAsInt() == kLockedToPlane;
}

Appearance appearanceOf(const vtkBoundingBox& box, vtkSMProxy* view) {
  Triple toCentre{};
  box.GetCenter(toCentre.data());
  vtkMath::Subtract(toCentre.data(), tripleOf(view, "CameraPosition").data(), toCentre.data());
  const Triple direction = directionOf(view);
  const double depth = vtkMath::Dot(toCentre.data(), direction.data());
  const bool parallel = isLockedToPlane(view) ||
                        vtkSMPropertyHelper(view, "CameraParallelProjection").GetAsInt() != 0;
  const double halfHeight = parallel
                                ? vtkSMPropertyHelper(view, "CameraParallelScale").GetAsDouble()
                                : std::abs(depth) * std::tan(halfAngleOf(view));
  const double radius = box.GetDiagonalLength() / 2;
  if (depth < -radius || !(halfHeight > 0)) {
    return {};
  }
  Triple aside{};
  vtkMath::Cross(toCentre.data(), direction.data(), aside.data());
  return {radius / halfHeight, vtkMath::Norm(aside.data()) / halfHeight,
          std::max(1.0, widthOverHeight(view))};
}

/// As ParaView's Reset Camera does, which would also frame whatever else is shown.
void frame(vtkSMProxy* view, const vtkBoundingBox& box) {
  const double radius = box.GetDiagonalLength() / 2 / std::min(1.0, widthOverHeight(view));
  const Triple direction = directionOf(view);
  Triple centre{};
  box.GetCenter(centre.data());
  Triple position{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    position[axis] = centre[axis] - direction[axis] * radius / std::sin(halfAngleOf(view));
  }
  setTriple(view, "CameraPosition", position);
  setTriple(view, "CameraFocalPoint", centre);
  setTriple(view, "CenterOfRotation", centre);
  vtkSMPropertyHelper(view, "CameraParallelScale").Set(radius);
  view->UpdateVTKObjects();
}

}  // namespace

void keepInSight(vtkSMProxy* view, const vtkBoundingBox& box, const vtkBoundingBox& before) {
  callByName(view, "SynchronizeCameraProperties");  // a script may have moved the camera itself
  const Appearance now = appearanceOf(box, view);
  const Appearance then = before.IsValid() != 0 ? appearanceOf(before, view) : Appearance{};
  if (now.lost() || (then.framed() && then.centred() && !now.framed())) {
    frame(view, box);
  }
}

void allowTurning(vtkSMProxy* view, const vtkBoundingBox& box) {
  if (isLockedToPlane(view)) {
    vtkSMPropertyHelper(view, "InteractionMode").Set(kTurning);
    frame(view, box);
  }
}

}  // namespace elbm::vtk
