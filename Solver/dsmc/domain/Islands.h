#pragma once

#include <vector>

#include "dsmc/domain/Contour.h"

namespace elbm::dsmc {

/// A point of each closed curve in which the triangles meet one face of a DSMC cell. SPARTA cannot
/// cut a cell if such an island lies beside another wall. `corner` is one of the cells'.
std::vector<Vector3> islandsOf(const std::vector<Contour::Element>& elements, const Vector3& corner,
                               const Cell& split);

}  // namespace elbm::dsmc
