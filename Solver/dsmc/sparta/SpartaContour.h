#pragma once

#include "dsmc/domain/Contour.h"
#include "dsmc/sparta/SpartaSurface.h"

namespace elbm::dsmc {

/// The whole boundary of a GasDomain for `read_surf`: true walls, ports and vessels.
///
/// A face of SPARTA's box has one condition, and feeds no cell that a surface touches. So the open
/// parts are elements too, which swallow the particles that reach them and emit new ones.
class SpartaContour : public SpartaWalls {
public:
  /// Collective. It brings the plan's box and molecules in line with the true gas. The field and
  /// the plan must outlive it.
  SpartaContour(const SeedField& field, Plan& plan, Monitor& monitor);

  Index elements() const override { return static_cast<Index>(contour_.elements().size()); }
  void write(CaseFile& file, Monitor& monitor) const override;
  const GasDomain* domain() const override { return &domain_; }
  Vector3 intoGas(const Vector3& place) const { return contour_.intoGas(place); }

private:
  const Plan& plan_;
  GasDomain domain_;
  Contour contour_;
};

}  // namespace elbm::dsmc
