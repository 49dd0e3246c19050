#pragma once

#include "problem/Solution.h"

namespace elbm {

/// A flow field that something else owns: a Solution, or an image in ParaView. The arrays hold
/// the cells of `piece`, in its numbering.
struct Flow {
  Setup setup;
  Grid grid;
  Piece piece;
  Piece owned;  // the piece without its ghosts; the ranks' owned pieces tile the grid
  const double* density = nullptr;
  const double* velocity = nullptr;  // 3 a cell
  const double* pressure = nullptr;
  const double* temperature = nullptr;
  const double* pressureTensor = nullptr;  // 6 a cell
  const unsigned char* solid = nullptr;
  const std::vector<PortFlow>* ports = nullptr;  // needed where the setup is ported
  const double* internalTemperature = nullptr;   // null where it is the temperature

  bool isGas(Index cell) const { return solid[cell] == 0; }
};

}  // namespace elbm
