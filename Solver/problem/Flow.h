#pragma once

#include "problem/Solution.h"

namespace elbm {

/// A flow field that something else owns: a Solution, or an image in ParaView.
struct Flow {
  Setup setup;
  Grid grid;
  const double* density = nullptr;
  const double* velocity = nullptr;  // 3 a cell
  const double* pressure = nullptr;
  const double* temperature = nullptr;
  const double* pressureTensor = nullptr;  // 6 a cell
  const unsigned char* solid = nullptr;

  bool isGas(Index cell) const { return solid[cell] == 0; }
};

}  // namespace elbm
